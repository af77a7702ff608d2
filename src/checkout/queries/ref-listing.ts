import { BRANCHES } from '../../git/head';
import { REMOTES, shortName, TAGS } from '../../git/refs';
import { refKind } from '../labels';
import type { RepositoryState } from './repository-state';

const MOST_ROWS = 50;
/** For a text with more matches than a list can hold. The editor draws every row again for each key that narrows it. */
const FEW_ROWS = 5;
/** However many branches there are, some remote ones and tags are in the first list. */
const LEAST_OF_A_KIND = 8;

export type RefGroup = 'favourite' | 'recent' | ReturnType<typeof refKind>;
type ListedRef = [ref: string, group: RefGroup];

export interface Listing {
  refs: ListedRef[];
  leftOut: number;
  /** A wider listing would have more of them. */
  canWiden: boolean;
}

export interface RefSearch {
  text: string;
  /** Full names. Those that no longer exist are passed over. */
  favourites: string[];
}

/** The best matches of a text. Among equals, favourites come first, then recent branches. */
export function searchRefs(
  { refs, recent }: RepositoryState,
  { text, favourites }: RefSearch,
  most: number,
): { refs: ListedRef[]; count: number } {
  const { best, count } = refs.search(text, [...favourites.filter((ref) => refs.has(ref)), ...recent], most);
  return { refs: best.map((ref) => [ref, refKind(ref)]), count };
}

/** The refs to list before anything is typed. */
function firstRefs({ refs, head, recent }: RepositoryState, favourites: string[]): ListedRef[] {
  const found = new Map<string, RefGroup>();
  const add = (list: string[], group: RefGroup): void =>
    list.forEach((ref) => found.has(ref) || !refs.has(ref) || found.set(ref, group));
  add(favourites, 'favourite');
  add(recent, 'recent');
  add(head.ref ? [head.ref] : [], 'branch');
  add(refs.below(BRANCHES, Math.max(MOST_ROWS - 2 * LEAST_OF_A_KIND - found.size, LEAST_OF_A_KIND)), 'branch');
  add(refs.below(REMOTES, Math.max(MOST_ROWS - LEAST_OF_A_KIND - found.size, LEAST_OF_A_KIND)), 'remote');
  add(refs.below(TAGS, Math.max(MOST_ROWS - found.size, LEAST_OF_A_KIND)), 'tag');
  return [...found];
}

/** Which refs a picker shows for this text. */
export function listRefs(state: RepositoryState, search: RefSearch, { isWide = false } = {}): Listing {
  const { refs, count } = search.text
    ? searchRefs(state, search, MOST_ROWS)
    : { refs: firstRefs(state, search.favourites), count: state.refs.refs.length };
  const canWiden = Boolean(search.text) && count > MOST_ROWS && !isWide;
  const shown = canWiden ? refs.slice(0, FEW_ROWS) : refs;
  return { refs: shown, leftOut: count - shown.length, canWiden };
}

/** The ref with exactly this full or short name. */
export function refNamed({ refs }: RepositoryState, name: string): string | undefined {
  return refs.has(name) ? name : refs.search(name, [], 1).best.find((ref) => shortName(ref) === name);
}
