import type { Head } from '../../git/head';
import type { IndexEntry } from '../../git/index-entries';
import type { Request } from '../types';
import type { Copy, Digest, FileState } from '../writes/file-state';

/** Released: a change to this format needs a new version, and a migration that is tested on the fixture. */
export const FORMAT_VERSION = 1;

export interface Summary {
  kind: Request['kind'];
  title: string;
  /** Whose changes were merged, if the operation can leave conflicts. */
  merges?: 'bring' | 'parked';
  /** The paths whose saved state went into a parked set. */
  parked?: string[];
  /** The user chose to switch although another worktree has the branch. */
  sharesBranch?: boolean;
}

export type Side = 'before' | 'after';

/** While the operation runs, `after` is what it intends, or absent if git decides. */
export interface Pair<State> {
  before: State;
  after?: State;
}

export interface PathRecord {
  path: string;
  /** A part that is left out follows HEAD if the two commits differ at this path, and is otherwise not touched. */
  file?: Pair<FileState>;
  index?: Pair<IndexEntry[]>;
}

/** A piece of repository state other than files, the index and HEAD. */
export interface FacetKey {
  kind: 'branch' | 'parked' | 'sparse' | 'submodule' | 'worktree';
  key: string;
}

export type FacetRecord = FacetKey & Pair<unknown>;

export interface JournalRecord {
  version: typeof FORMAT_VERSION;
  summary: Summary;
  time: string;
  /** The file system's clock when the entry was made, to tell git's writes from earlier ones. */
  startedAt: number;
  /** `running` and `replaying` mean that the operation, or an undo or redo of it, has not finished. */
  state: 'running' | 'done' | 'replaying' | 'undone' | 'rolled-back';
  /** The newest entry when this one was undone. A later entry ends the chance to redo. */
  undoneAt?: string;
  /** Where the paths are, if not in the working tree. */
  folder?: string;
  head: Record<Side, Head>;
  paths: PathRecord[];
  facets: FacetRecord[];
  /** The content of staged versions that no commit holds, by object id. */
  blobs: Record<string, Digest & { copy: Copy }>;
  /** Saved files that a forced undo or redo pushed out of `paths`. */
  earlier: { path: string; file: FileState }[];
}

export function isUnfinished({ state }: JournalRecord): boolean {
  return state === 'running' || state === 'replaying';
}
