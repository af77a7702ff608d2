import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { DiskView } from './disk';
import { OFFLINE } from './environment';
import type { Git, GitSettings } from './runner';

export interface Repository extends DiskView {
  git: Git;
  root: string;
  /** The worktree's own git directory. */
  gitDir: string;
  /** The git directory that all worktrees share. */
  commonDir: string;
  version: string;
  emptyTree: string;
  emptyBlob: string;
}

export async function findRepository(git: Git, version: string): Promise<Repository> {
  // One call each, because a folder's name can hold a line end.
  const ask = (option: string): Promise<string> => git.text(['rev-parse', '--path-format=absolute', option]);
  const [root, gitDir, commonDir, algorithm] = await Promise.all([
    ask('--show-toplevel').then(resolve),
    ask('--git-dir').then(resolve),
    ask('--git-common-dir').then(resolve),
    ask('--show-object-format'),
  ]);
  const empty = (type: string): string => createHash(algorithm).update(`${type} 0\0`).digest('hex');
  // Dotfiles are often kept with a git folder that knows its working tree, which does not point back.
  const env = existsSync(join(root, '.git')) ? undefined : { GIT_DIR: gitDir, GIT_WORK_TREE: root };
  return {
    git: git.with({ folder: root, commonDir, env }),
    root,
    gitDir,
    commonDir,
    version,
    emptyTree: empty('tree'),
    emptyBlob: empty('blob'),
  };
}

export function configured(repo: Repository, settings: Partial<GitSettings>): Repository {
  return { ...repo, git: repo.git.with(settings) };
}

/** For the steps that must run to their end even after a cancel. */
export function uninterruptible(repo: Repository): Repository {
  return configured(repo, { signal: undefined });
}

export function offline(repo: Repository): Repository {
  return configured(repo, { env: OFFLINE });
}
