import type { Head } from '../../git/head';
import type { SparseSettings } from '../../git/sparse';

export type BranchState = { tip: string; settings: Record<string, string[]> } | null;
export type ParkedState = { message: string; branch: string | null } | null;
/** Null when it is not checked out. `gitDir` is relative to the superproject's. */
export type SubmoduleState = { head: Head; gitDir: string } | null;

/** What an operation can change besides files, the index and HEAD. Null means that the thing does not exist. */
export interface States {
  branch: BranchState;
  parked: ParkedState;
  sparse: SparseSettings;
  submodule: SubmoduleState;
  worktree: Head | null;
}

export interface ResourceKey {
  kind: keyof States;
  key: string;
}

export type ResourceState = States[keyof States];

/** `unknown` where git decides. */
export type ResourceChange = ResourceKey & { wanted: ResourceState | 'unknown' };

export function sameResource(a: ResourceKey, b: ResourceKey): boolean {
  return a.kind === b.kind && a.key === b.key;
}
