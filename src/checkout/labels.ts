import { shortId } from '../git/commits';
import { branchName, type Head } from '../git/head';
import { shortName } from '../git/refs';

export function headLabel({ ref, commit }: Head): string {
  return ref ? branchName(ref) : shortId(commit ?? '');
}

/** A revision as the user would say it. */
export function revisionLabel(text: string): string {
  return /^[0-9a-f]{40,64}$/.test(text) ? shortId(text) : shortName(text).replace(/^[0-9a-f]{40,64}(?=[~^])/, shortId);
}
