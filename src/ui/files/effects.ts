import { l10n } from 'vscode';
import type { Change } from '../../checkout';
import { countFiles, formatNumber, nameFiles } from '../parts/text';

export const pathsOf = (changes: Change[]): string[] => changes.map(({ path }) => path);

export const EFFECT_ICONS = { create: 'diff-added', overwrite: 'diff-modified', delete: 'diff-removed' };

export function effectName(action: Change['action']): string {
  return { create: l10n.t('comes back'), overwrite: '', delete: l10n.t('is deleted') }[action];
}

/** The files that are written and those that are deleted. */
export function byEffect(changes: Change[]): [written: string[], deleted: string[]] {
  const isDeleted = ({ action }: Change): boolean => action === 'delete';
  return [pathsOf(changes.filter((change) => !isDeleted(change))), pathsOf(changes.filter(isDeleted))];
}

/** What a restore has done to the files. */
export function describeRestore(changes: Change[], source: string): string {
  const [written, deleted] = byEffect(changes);
  if (!deleted.length) return l10n.t('Restored {0} from {1}.', nameFiles(written), source);
  if (!written.length) return l10n.t('Deleted {0}, which {1} does not have.', nameFiles(deleted), source);
  const gone = formatNumber(deleted.length);
  return l10n.t('Restored {0} and deleted {1}, to match {2}.', countFiles(written.length), gone, source);
}
