import { l10n } from 'vscode';
import type { Place } from '../../checkout';
import { ask } from '../parts/picker';

export function placeName(place: Place): string {
  return {
    worktree: l10n.t('the working tree'),
    index: l10n.t('the index'),
    both: l10n.t('the working tree and the index'),
  }[place];
}

export async function askPlace(current: Place): Promise<Place> {
  const rows = [
    {
      label: l10n.t('Working tree'),
      description: '--worktree',
      detail: l10n.t('Changes your files. What is staged stays.'),
      value: 'worktree' as const,
    },
    {
      label: l10n.t('Index'),
      description: '--staged',
      detail: l10n.t('Changes what is staged. Your files stay.'),
      value: 'index' as const,
    },
    {
      label: l10n.t('Both'),
      description: '--staged --worktree',
      detail: l10n.t('Changes your files, and stages the result.'),
      value: 'both' as const,
    },
  ];
  return (
    (await ask(
      l10n.t('Destination'),
      l10n.t('Where should the old version go?'),
      rows.map((row) => ({ ...row, isDefault: row.value === current })),
    )) ?? current
  );
}
