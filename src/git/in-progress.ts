import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from './repository';
import { resolveCommit } from './revisions';
import { hasRefFiles } from './ref-files';
import { readStateFile } from './state-files';

export type GitOperation = 'merge' | 'rebase' | 'am' | 'cherry-pick' | 'revert';

export async function operationInProgress(repo: Repository): Promise<GitOperation | undefined> {
  const has = (...name: string[]): boolean => existsSync(join(repo.gitDir, ...name));
  // With reftable these markers are refs rather than files.
  const hasMarker = async (name: string): Promise<boolean> =>
    hasRefFiles(repo) ? has(name) : Boolean(await resolveCommit(repo, name));
  if (has('rebase-apply', 'applying')) return 'am';
  if (has('rebase-apply') || has('rebase-merge')) return 'rebase';
  if (has('MERGE_HEAD')) return 'merge';
  if (await hasMarker('CHERRY_PICK_HEAD')) return 'cherry-pick';
  if (await hasMarker('REVERT_HEAD')) return 'revert';
  const todo = readStateFile(repo.gitDir, 'sequencer', 'todo');
  if (todo) return todo.startsWith('revert') ? 'revert' : 'cherry-pick';
  return undefined;
}

export function isBisecting({ gitDir }: Repository): boolean {
  return existsSync(join(gitDir, 'BISECT_LOG'));
}
