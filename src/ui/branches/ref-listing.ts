import { l10n } from 'vscode';
import { BRANCHES } from '../../git/head';
import { REMOTES, TAGS } from '../../git/refs';
import type { RepositoryModel } from '../repositories/model';
import { refKind } from './ref-labels';

const MOST_ROWS = 50;
/** For a text with more matches than a list can hold. The editor draws every row again for each key that narrows it. */
const FEW_ROWS = 5;
/** However many branches there are, some remote ones and tags are in the first list. */
const LEAST_OF_A_KIND = 8;

type ListedRef = [ref: string, heading: string];

export interface Listing {
  refs: ListedRef[];
  leftOut: number;
  /** A wider listing would have more of them. */
  canWiden: boolean;
}

function preferredRefs(model: RepositoryModel): string[] {
  return [...model.favourites.all.filter((ref) => model.refs.has(ref)), ...model.recent];
}

function headingOf(ref: string): string {
  return { branch: l10n.t('local'), remote: l10n.t('remote'), tag: l10n.t('tags') }[refKind(ref)];
}

/** The best matches of a text, each with its heading. */
export function searchRefs(model: RepositoryModel, query: string, most: number): { refs: ListedRef[]; count: number } {
  const { best, count } = model.refs.search(query, preferredRefs(model), most);
  return { refs: best.map((ref) => [ref, headingOf(ref)]), count };
}

/** The refs to list before anything is typed, each with its heading. */
function firstRefs(model: RepositoryModel): ListedRef[] {
  const { refs, head } = model;
  const found = new Map<string, string>();
  const add = (list: string[], heading: string): void =>
    list.forEach((ref) => found.has(ref) || found.set(ref, heading));
  add(
    model.favourites.all.filter((ref) => refs.has(ref)),
    l10n.t('favourites'),
  );
  add(model.recent, l10n.t('recent'));
  add(head.ref && refs.has(head.ref) ? [head.ref] : [], headingOf(BRANCHES));
  add(
    refs.below(BRANCHES, Math.max(MOST_ROWS - 2 * LEAST_OF_A_KIND - found.size, LEAST_OF_A_KIND)),
    headingOf(BRANCHES),
  );
  add(refs.below(REMOTES, Math.max(MOST_ROWS - LEAST_OF_A_KIND - found.size, LEAST_OF_A_KIND)), headingOf(REMOTES));
  add(refs.below(TAGS, Math.max(MOST_ROWS - found.size, LEAST_OF_A_KIND)), headingOf(TAGS));
  return [...found];
}

/** Which refs a picker shows for this text. */
export function listRefs(model: RepositoryModel, query: string, isWide: boolean): Listing {
  const { refs, count } = query
    ? searchRefs(model, query, MOST_ROWS)
    : { refs: firstRefs(model), count: model.refs.refs.length };
  const canWiden = Boolean(query) && count > MOST_ROWS && !isWide;
  const shown = canWiden ? refs.slice(0, FEW_ROWS) : refs;
  return { refs: shown, leftOut: count - shown.length, canWiden };
}
