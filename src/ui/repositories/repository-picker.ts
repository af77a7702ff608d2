import { l10n } from 'vscode';
import { headLabel } from '../../checkout/names';
import { matchesWords, pick } from '../parts/picker';
import type { RepositoryModel } from './model';

/** Asks only when there are several. The active one has the focus. */
export async function chooseRepository(
  candidates: RepositoryModel[],
  active: RepositoryModel | undefined,
): Promise<RepositoryModel | undefined> {
  if (candidates.length < 2) return candidates[0];
  const rows = candidates.map((model) => ({
    icon: 'repo',
    key: model.root,
    label: model.name,
    description: headLabel(model.head),
    detail: model.root,
    value: model,
    isDefault: model === active,
  }));
  return pick({
    title: 'Switchback',
    placeholder: l10n.t('Choose a repository'),
    rows: (query) => rows.filter(({ label }) => matchesWords(query, label)),
  });
}
