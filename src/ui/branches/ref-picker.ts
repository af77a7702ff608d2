import { l10n, ProgressLocation, window } from 'vscode';
import { messageOf } from '../../checkout/problems';
import { commitOf } from '../../checkout/operations/target';
import { type Commit, readCommit } from '../../git/commits';
import { BRANCHES } from '../../git/head';
import { REMOTES, shortName, TAGS } from '../../git/refs';
import { type Button, iconButton, pick, type Row } from '../parts/picker';
import { joinParts } from '../parts/text';
import { describeCommit } from '../preview/commits';
import type { RepositoryModel } from '../repositories/model';
import { lastCommit, refIcon, refKind, refMarks } from './ref-labels';

const MOST_ROWS = 50;
/** However many branches there are, some remote ones and tags are in the first list. */
const LEAST_OF_A_KIND = 8;

function preferredRefs(model: RepositoryModel): string[] {
  return [...model.favourites.all.filter((ref) => model.refs.has(ref)), ...model.recent];
}

/** The refs to list for this text, each with its heading. */
export function findRefs(model: RepositoryModel, query: string): Map<string, string> {
  const { refs, head } = model;
  const headings = { branch: l10n.t('local'), remote: l10n.t('remote'), tag: l10n.t('tags') };
  if (query)
    return new Map(refs.search(query, preferredRefs(model), MOST_ROWS).map((ref) => [ref, headings[refKind(ref)]]));
  const found = new Map<string, string>();
  const add = (list: string[], heading: string): void =>
    list.forEach((ref) => found.has(ref) || found.set(ref, heading));
  add(
    model.favourites.all.filter((ref) => refs.has(ref)),
    l10n.t('favourites'),
  );
  add(model.recent, l10n.t('recent'));
  add(head.ref && refs.has(head.ref) ? [head.ref] : [], headings.branch);
  add(refs.below(BRANCHES, Math.max(MOST_ROWS - 2 * LEAST_OF_A_KIND - found.size, LEAST_OF_A_KIND)), headings.branch);
  add(refs.below(REMOTES, Math.max(MOST_ROWS - LEAST_OF_A_KIND - found.size, LEAST_OF_A_KIND)), headings.remote);
  add(refs.below(TAGS, Math.max(MOST_ROWS - found.size, LEAST_OF_A_KIND)), headings.tag);
  return found;
}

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
      const refs = Array.from(findRefs(model, query), ([ref, group]): Row<T> => ({
        ...refRow(model, ref, group),
        ...answer(ref),
      }));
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
      const refs = [...findRefs(model, query).keys()];
      const isRef = !query || refs.some((ref) => ref === query || shortName(ref) === query);
      const id = isRef ? undefined : commitOf(model.repo, query).catch(() => undefined);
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
