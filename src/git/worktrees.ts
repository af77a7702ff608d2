import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { branchName } from './head';
import { readRebaseFile, readStateFile } from './state-files';
import type { Ref } from './refs';
import type { Repository } from './repository';

/** The folder of another worktree that has this branch checked out, or is rebasing or bisecting it. */
export function holderOf(repo: Repository, { ref, worktree }: Ref): string | undefined {
  if (worktree && resolve(worktree) !== repo.root) return resolve(worktree);
  const linked = join(repo.commonDir, 'worktrees');
  if (!existsSync(linked)) return undefined;
  // No git command lists these: HEAD is detached there, and only the state files name the branch.
  const busy = [repo.commonDir, ...readdirSync(linked).map((name) => join(linked, name))].find(
    (gitDir) =>
      gitDir !== repo.gitDir &&
      (readRebaseFile(gitDir, 'head-name') === ref || readStateFile(gitDir, 'BISECT_START') === branchName(ref)),
  );
  return busy && dirname(resolve(busy, readStateFile(busy, 'gitdir') ?? '.'));
}

/** Whether removing this checkout's folder would lose nothing. Ignored files and hidden edits count. */
export async function holdsOnlyCommittedFiles({ git }: Repository): Promise<boolean> {
  const [changes, tags] = await Promise.all([
    git.fields(['status', '--porcelain', '-z', '--ignored', '--untracked-files=normal', '--ignore-submodules=none']),
    git.fields(['ls-files', '-z', '-v']),
  ]);
  return (
    !changes.length &&
    tags.every(
      (row) => row.startsWith('H') || (row.startsWith('S') && !existsSync(join(git.settings.folder, row.slice(2)))),
    )
  );
}

/** `git worktree remove` refuses a worktree that is locked, or that holds the history of a submodule. */
export function isKeptByGit({ gitDir }: Repository): boolean {
  return ['locked', 'modules'].some((name) => existsSync(join(gitDir, name)));
}
