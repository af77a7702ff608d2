import type { Head } from '../git/head';
import type { TreeChange } from '../git/trees';
import type { FacetKey, Summary } from './journal/record';
import type { Plan, Problem } from './types';
import type { Writes } from './writes/writes';

/** A request that has been checked against the repository. Preparing it changed nothing. */
export interface Operation {
  summary: Summary;
  /** Why it must not run, when there is still something to preview. */
  problem?: Problem;
  preview(): Promise<Plan>;
  /** Everything that `execute` may change. The journal saves exactly this. */
  scope(): Promise<Scope> | Scope;
  /** Throws if it breaks off; the journal then rolls it back. */
  execute(): Promise<Result | void>;
  /** Why git refused, asked only after it broke off without changing anything. */
  explain?(): Promise<Problem | undefined>;
}

export interface Scope {
  writes?: Writes;
  /** Further files to save, which git decides about. */
  files?: string[];
  /** The files in `changes` follow HEAD, and need no copy: git only replaces them when they are committed. */
  move?: {
    from: Head;
    to: Head;
    changes: TreeChange[];
    /** The stamp of an index that has nothing for the journal to keep. */
    plainIndex?: string;
  };
  facets?: FacetKey[];
  /** Commits that may become unreachable. */
  pins?: string[];
  /** Where the files are, if not in the working tree. */
  folder?: string;
}

export interface Result {
  conflicts?: string[];
  notices?: Problem[];
}
