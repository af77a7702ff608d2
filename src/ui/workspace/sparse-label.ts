import { l10n } from 'vscode';
import type { SparseCheckout } from '../../checkout/internal';
import { nameSome } from '../../checkout/names';

export function describeSparse({ folders }: SparseCheckout): string {
  if (!folders) return l10n.t('by patterns');
  return folders.length ? l10n.t('only {0}', nameSome(folders)) : l10n.t('only the top-level files');
}
