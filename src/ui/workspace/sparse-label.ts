import { l10n } from 'vscode';
import { nameSome } from '../../checkout/problems';
import { coneFolders, type SparseSettings } from '../../git/sparse';

export function describeSparse(sparse: SparseSettings): string {
  const folders = coneFolders(sparse);
  if (!folders) return l10n.t('hand-written patterns');
  return folders.length ? l10n.t('only {0}', nameSome(folders)) : l10n.t('only the top-level files');
}
