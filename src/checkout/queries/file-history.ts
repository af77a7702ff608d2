import type { Commit } from '../../git/commits';
import { fileHistory, type HistoryEntry, pathHistory, shallowBoundary } from '../../git/history';
import { configured } from '../../git/repository';
import type { TreeEntry } from '../../git/trees';
import type { Service } from '../service';
import { areAllFiles } from './working-tree';

export interface FileCommit extends Commit {
  body: string;
  /** What to restore from: this commit, or its parent if it deleted the file. */
  source: string;
  /** The source for "just before this commit", where that is another one. */
  sourceBefore?: string;
  isDeletion: boolean;
  /** For a single file: its version in `source`. */
  version?: TreeEntry;
  /** For a single file: its name then, if that was another. */
  formerPath?: string;
}

/** The path, if `paths` is one file. Only then can git follow renames. */
export function singleFile(service: Service, paths: string[]): string | undefined {
  return paths.length === 1 && areAllFiles(service, paths) ? paths[0] : undefined;
}

function toFileCommit({ changes: [change], ...commit }: HistoryEntry, file: string | undefined): FileCommit {
  const before = `${commit.id}^`;
  const formerPath = change?.path === file ? undefined : change?.path;
  if (change && !change.to) return { ...commit, source: before, isDeletion: true, version: change.from, formerPath };
  const sourceBefore = commit.parents.length ? before : undefined;
  return { ...commit, source: commit.id, sourceBefore, isDeletion: false, version: change?.to, formerPath };
}

/** The commits that touched `paths`, newest first, in batches as git finds them. */
export async function* fileCommits(
  service: Service,
  paths: string[],
  signal?: AbortSignal,
): AsyncGenerator<FileCommit[]> {
  const repo = configured(service.repo, { signal });
  const file = singleFile(service, paths);
  for await (const entries of file === undefined ? pathHistory(repo, paths) : fileHistory(repo, file))
    yield entries.map((entry) => toFileCommit(entry, file));
}

/** The commit at which a shallow clone's history is cut off. */
export function shallowEnd({ repo }: Service): string | undefined {
  return shallowBoundary(repo)[0];
}
