import { likelyBlobIds } from '../../git/history/blob-ids';
import { diffTrees } from '../../git/history/trees';
import type { Repository } from '../../git/run/repository';
import { ruleFilesOf } from '../../git/worktree/working-files';
import type { RemovedWork } from '../store/held';
import type { Circumstances } from './alarm';
import type { Departures } from './departures';
import { type Evidence, Judge, type Judgement, pathsChangedBy } from './judge';
import { commitsBetween } from './kept-refs';
import { ageOf, MINUTE } from './limits';
import { type Aftermath, findWipeStart, markLosses } from './losses';
import type { Marks } from './marks';
import { type Header, leftOutAt, type Moment, sameWork, STASH } from './moment';
import type { MomentList } from './moment-list';
import type { Observation } from './observer';
import { explainGoneRefs, findHardReset } from './ref-news';
import type { Store } from './store';
import { findUnreadReturns } from './unread-returns';

export interface NetParts {
  repo: Repository;
  store: Store;
  moments: MomentList;
  marks: Marks;
}

export interface Comparison {
  before: Moment;
  /** The id under which the work of `before` is listed. */
  snapshot: string;
  after: Observation;
  departures: Departures;
  removed: RemovedWork;
  isByHand: (path: string) => boolean;
  /** The user has asked for what went, although no journal entry holds it. */
  isQuiet: boolean;
  /** What a coding agent was running. */
  command?: string;
}

export interface Verdict {
  hasLoss: boolean;
  /** What happened, for the new moment's header. */
  account: Pick<Header, 'source' | 'dropped' | 'intoGit' | 'explained' | 'moved' | 'wipeFrom'>;
  /** The paths that were committed or stashed in this step. */
  committed: Set<string>;
  /** HEAD, or if that was made in this step, the commits that it may have been made from. */
  checkedOut: (string | undefined)[];
  /** Writes and lifts marks. Whether any is other than it was. */
  mark(): Promise<boolean>;
}

const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length ? list : undefined);

/** Judges one step from a moment to a look. It writes nothing until `mark` is called. */
export async function reachVerdict(parts: NetParts, comparison: Comparison): Promise<Verdict> {
  const { repo, store, moments, marks } = parts;
  const { before, after, departures, removed, isByHand } = comparison;
  const commits = await commitsBetween(repo, before, after);
  const evidence = { before, after, commits, removed };
  const judge = new Judge(repo, store, moments, evidence);
  const unkept = await judge.unkept();
  const judgements = [...(await judge.departures(departures.suspects)), ...unkept.lost];
  const standing = await marks.all();
  const marked = [...standing].flatMap(([snapshot, { lost }]) => lost.map((file) => ({ ...file, snapshot })));
  const keptAgain = await judge.keptAgain(marked);
  const committed = await pathsChangedBy(repo, commits.made);

  const changed = [...new Set([...before.work.keys(), ...after.work.keys()])].filter(
    (path) => !sameWork(before.work.get(path), after.work.get(path)),
  );
  const { whole, perhaps } = await marks.findReturned(
    new Map(changed.map((path) => [path, after.work.get(path)])),
    removed.holders.flatMap(({ sha256 }) => sha256 ?? []),
  );
  const returned = [...whole, ...(await judge.heldAgain(perhaps)), ...(await findUnreadReturns(repo, standing, after))];
  const reset = comparison.isQuiet ? undefined : await findHardReset(repo, judge, evidence);
  const aftermath: Aftermath = {
    ...comparison,
    reset,
    root: repo.root,
    accounted: new Set([...committed, ...removed.paths]),
  };
  const dropped = new Map(departures.dropped);
  for (const { departure, finding, loss } of judgements)
    if (!finding.isHeld && loss !== 'unkept') dropped.set(departure.path, Math.max(1, finding.missing.length));
  const intoGit = [
    ...judgements.flatMap(({ finding, departure }) => (finding.isInGit && !departure.isStaged ? departure : [])),
    ...keptAgain,
    ...unkept.renamed,
    // What looks like an edit may be a version that was put away, and the next one begun.
    ...[...departures.dropped.keys()].flatMap((path) =>
      committed.has(path) ? { path, snapshot: comparison.snapshot } : [],
    ),
  ];
  const account: Verdict['account'] = {
    source: await sourceOf(repo, changed, comparison),
    dropped: unlessEmpty([...dropped]),
    intoGit: unlessEmpty(intoGit.map(({ path, snapshot }) => [path, snapshot])),
    explained: unlessEmpty(
      await explainGoneRefs(repo, evidence, new Set([...changed.filter((path) => after.work.has(path)), ...committed])),
    ),
    moved: unlessEmpty([
      ...judgements.flatMap((judgement) => moveOf(judgement, comparison)),
      ...(await movesOfCleanFiles(parts, comparison, changed)),
    ]),
    wipeFrom: findWipeStart(aftermath, changed.length > 0),
  };

  async function mark(): Promise<boolean> {
    const back = new Set([...keptAgain, ...returned].map(({ path, snapshot }) => `${snapshot} ${path}`));
    const lifted = [
      commits.arrived.length > 0 && (await marks.liftResets(new Set(commits.arrived.map(({ id }) => id)))),
      back.size > 0 && (await marks.lift(({ path }, id) => back.has(`${id} ${path}`))),
    ];
    const around: Circumstances = {
      isByHand: (path) => comparison.isQuiet || isByHand(path),
      hasGitActed: after.hasGitActed,
      wasJustPutAway: (id) => !comparison.isQuiet && isFreshStashGone(comparison, id),
    };
    return (await markLosses(parts, aftermath, account.wipeFrom, judgements, around)) || lifted.includes(true);
  }
  const checkedOut = findCheckedOut(evidence);
  return { hasLoss: reset !== undefined || judgements.some(({ loss }) => loss), account, committed, checkedOut, mark };
}

function findCheckedOut({ before, after, commits }: Evidence): Verdict['checkedOut'] {
  const parents = new Map<string | undefined, string | undefined>(commits.made.map(({ id, parent }) => [id, parent]));
  let commit = after.header.head.commit;
  if (!parents.has(commit)) return [commit];
  while (parents.has(commit)) commit = parents.get(commit);
  // An amend is made from the commit that it replaces.
  return [commit, before.header.head.commit];
}

/** `git stash; git stash drop` throws work away as a reset does. Clearing out an old stash is no news to the user. */
function isFreshStashGone({ before, after }: Comparison, snapshot: string): boolean {
  const isStashGone = [...before.refs.keys()].some((name) => name.startsWith(STASH) && !after.refs.has(name));
  return (
    isStashGone &&
    ageOf(before.header.time) < MINUTE &&
    Boolean(before.header.intoGit?.some(([, id]) => id === snapshot))
  );
}

async function sourceOf(repo: Repository, changed: string[], comparison: Comparison): Promise<Header['source']> {
  const { before, after, removed, isByHand } = comparison;
  const [from, to] = [before.header.head.commit, after.header.head.commit];
  const unwritten = changed.filter((path) => !removed.paths.has(path));
  // When we move HEAD, a file that we leave as it is can become work, or stop being work.
  const isOurMove = from && to && to === removed.head && unwritten.length > 0;
  const rebased = isOurMove ? await diffTrees(repo, from, to, unwritten).catch(() => []) : [];
  // So can one that a rule which we wrote hides or shows.
  const isRuled = (path: string): boolean =>
    [before, after].some(({ left }) => leftOutAt(left, path)?.reason === 'ignored') &&
    ruleFilesOf([path]).some((file) => removed.paths.has(file));
  const ruled = removed.paths.size ? unwritten.filter(isRuled) : [];
  const ours = new Set([...removed.paths, ...rebased.map(({ path }) => path), ...ruled]);
  const sources = new Set(
    changed.map((path) => (ours.has(path) ? 'switchback' : isByHand(path) ? 'editor' : 'outside')),
  );
  if (!changed.length && removed.hasSteps) return 'switchback';
  return sources.size === 1 ? [...sources][0] : undefined;
}

function moveOf(
  { departure: { path, successor }, finding: { heir } }: Judgement,
  { before }: Comparison,
): [string, string][] {
  return heir && heir !== path && !successor && !before.work.has(heir) ? [[path, heir]] : [];
}

/** A file that was no work before it was moved has no departure. */
async function movesOfCleanFiles(
  { repo, store }: NetParts,
  { before, after }: Comparison,
  changed: string[],
): Promise<[string, string][]> {
  const arrived = changed.filter((path) => !before.work.has(path)).map((path) => [path, after.work.get(path)] as const);
  const deleted = new Map(
    arrived.flatMap(([path, kept]) => (kept?.file.kind === 'absent' && kept.base ? [[kept.base, path] as const] : [])),
  );
  const moves: [string, string][] = [];
  for (const [path, kept] of deleted.size ? arrived : []) {
    const bytes = kept && !kept.base ? await store.readKept(kept.file) : undefined;
    const from = (bytes?.length ? await likelyBlobIds(repo, bytes) : []).map((oid) => deleted.get(oid)).find(Boolean);
    if (from) moves.push([from, path]);
  }
  return moves;
}
