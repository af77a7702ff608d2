import { l10n } from 'vscode';
import { sparseMatches } from '../../checkout/queries';
import { nameRows } from '../files/file-rows';
import { pick, type Row } from '../parts/picker';
import { countFiles, joinWords, splitWords } from '../parts/text';
import type { RepositoryModel } from '../repositories/model';

/** Patterns for a sparse checkout, with the files that they match shown while they are typed. */
export function pickSparsePatterns(model: RepositoryModel, current: string[] = []): Promise<string[] | undefined> {
  let found: { query: string; matches: string[]; leftOut: number } | undefined;
  return pick<string[]>({
    title: l10n.t('Sparse Checkout by Patterns'),
    placeholder: l10n.t('The files to check out, as in .gitignore: /docs/ *.md !/docs/old/'),
    value: joinWords(current),
    staysOpen: true,
    async load(query) {
      if (query && found?.query !== query)
        found = { query, ...(await sparseMatches(model.service, splitWords(query))) };
    },
    rows(query): Row<string[]>[] {
      if (!query || found?.query !== query) return [];
      const { matches, leftOut } = found;
      if (!matches.length) return [{ icon: 'info', label: l10n.t('No file matches') }];
      const answer = {
        icon: 'filter',
        label: l10n.t('Check out {0}', countFiles(matches.length)),
        description: '--no-cone',
        detail: l10n.t('Leaves out {0}. Your own changes always stay.', countFiles(leftOut)),
        value: splitWords(query),
      };
      return [answer, ...nameRows(matches, l10n.t('matches'))];
    },
  });
}
