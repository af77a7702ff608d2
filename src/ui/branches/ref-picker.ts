import { env, l10n, ProgressLocation, window } from 'vscode';
import { messageOf } from '../../checkout/problems';
import { type Commit, readCommit } from '../../git/commits';
import { shortName } from '../../git/refs';
import { expandShorthand, resolveCommit } from '../../git/revisions';
import { type Button, iconButton, pick, type Row } from '../parts/picker';
import { joinParts } from '../parts/text';
import { describeCommit } from '../preview/commits';
import type { RepositoryModel } from '../repositories/model';
import { lastCommit, refIcon, refMarks } from './ref-labels';
import { type Listing, listRefs } from './ref-listing';

export function refRow(model: RepositoryModel, ref: string, group: string): Row<never> {
  return {
    key: ref,
    icon: refIcon(model, ref),
    label: shortName(ref),
    description: joinParts(refMarks(model, ref), lastCommit(model, ref)),
    group,
  };
}

export interface RefPickerOptions<T> {
  title: string;
  placeholder?: string;
  /** The answer for a full ref name, or for a revision as it was typed. */
  valueOf(target: string): T;
  /** Adds to the row of a ref or a revision. */
  decorate?(target: string): Partial<Row<T>>;
  rowsBefore?(query: string): Row<T>[];
  rowsAfter?(query: string): Row<T>[];
  staysOpen?: boolean;
}

/** Any ref or revision. The cached list shows at once, and is checked against the repository meanwhile. */
export function pickRef<T>(model: RepositoryModel, options: RefPickerOptions<T>): Promise<T | undefined> {
  let revision: { text: string; commit: Commit } | undefined;
  let widenedQuery: string | undefined;
  const listed = (query: string): Listing => listRefs(model, query, query === widenedQuery);
  const moreRow = (query: string, { refs, leftOut, canWiden }: Listing): Row<T> => ({
    key: 'more',
    icon: 'ellipsis',
    // Nothing is in the label, which the editor would sort above better matches.
    label: '',
    description: canWiden
      ? l10n.t('Show more matches, or keep typing')
      : l10n.t('{0} more. Type to reach them', leftOut.toLocaleString(env.language)),
    group: refs.at(-1)?.[1],
    action(picker) {
      widenedQuery = query;
      picker.extend();
    },
  });
  const fetch: Button = {
    ...iconButton('git-fetch', l10n.t('Fetch from All Remotes')),
    run: async (picker) => {
      await fetchAll(model);
      picker.update();
    },
  };
  return pick<T>({
    title: options.title,
    placeholder: options.placeholder ?? l10n.t('Type a branch, a tag or a revision'),
    staysOpen: options.staysOpen,
    buttons: [fetch],
    rows(query) {
      const answer = (target: string): Partial<Row<T>> => ({
        value: options.valueOf(target),
        ...options.decorate?.(target),
      });
      const matches = listed(query);
      const refs = matches.refs.map(([ref, group]): Row<T> => ({ ...refRow(model, ref, group), ...answer(ref) }));
      if (matches.leftOut) refs.push(moreRow(query, matches));
      const typed =
        revision?.text === query
          ? [{ ...describeCommit(revision.commit), group: l10n.t('revision'), ...answer(query) }]
          : [];
      // A short word can be both part of a name and the start of a commit id.
      const found = /^[0-9a-f]{4,6}$/.test(query) ? [...refs, ...typed] : [...typed, ...refs];
      return [
        ...(options.rowsBefore?.(query) ?? []),
        ...found,
        ...(model.isLoaded ? (options.rowsAfter?.(query) ?? []) : []),
      ];
    },
    async load(query, show) {
      await model.refresh();
      show();
      const refs = listed(query).refs.map(([ref]) => ref);
      const isRef = !query || refs.some((ref) => ref === query || shortName(ref) === query);
      const id = isRef ? undefined : expandShorthand(model.repo, query).then((text) => resolveCommit(model.repo, text));
      const [commit] = await Promise.all([
        id?.then((found) => (found ? readCommit(model.repo, found) : undefined)),
        model.loadDetails(refs),
      ]);
      if (commit) revision = { text: query, commit };
    },
  });
}

export function pickTarget(model: RepositoryModel, title: string): Promise<string | undefined> {
  return pickRef(model, { title, valueOf: (target) => target });
}

export async function fetchAll(model: RepositoryModel): Promise<void> {
  try {
    await window.withProgress({ location: ProgressLocation.Window, title: l10n.t('Fetching…') }, () =>
      model.builtIn.fetch({ all: true }),
    );
  } catch (error) {
    throw new Error(
      l10n.t(
        'The fetch failed. Check the remote and your connection.\n{0}',
        (error as { stderr?: string }).stderr ?? messageOf(error),
      ),
      { cause: error },
    );
  } finally {
    await model.refresh();
  }
}
