import { shortId } from '../git/commits';
import { BRANCHES, branchName, type Head } from '../git/head';
import { REMOTES, shortName } from '../git/refs';

export function headLabel({ ref, commit }: Head): string {
  return ref ? branchName(ref) : shortId(commit ?? '');
}

export function refKind(ref: string): 'branch' | 'remote' | 'tag' {
  return ref.startsWith(BRANCHES) ? 'branch' : ref.startsWith(REMOTES) ? 'remote' : 'tag';
}

/** A revision as the user would say it. */
export function revisionLabel(text: string): string {
  return /^[0-9a-f]{40,64}$/.test(text) ? shortId(text) : shortName(text).replace(/^[0-9a-f]{40,64}(?=[~^])/, shortId);
}
