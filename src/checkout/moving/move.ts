import { existsSync } from 'node:fs';
import { unkeptCommits } from '../../git/commits';
import { type Head, readHead, treeOf } from '../../git/head';
import { isBisecting, operationInProgress } from '../../git/in-progress';
import type { Ref } from '../../git/refs';
import { type Repository, uninterruptible } from '../../git/repository';
import { diffCommits, diffTrees, type TreeChange } from '../../git/trees';
import { supports, versionFor } from '../../git/version';
import { holderOf } from '../../git/worktrees';
import { readPlainIndex } from '../journal/held-index';
import type { FacetKey, Summary } from '../journal/record';
import { notices } from '../notices';
import type { Operation, Result, Scope } from '../operation';
import { problems, refuse } from '../problems';
import type { ConflictStyle, Leaving, Plan, Problem } from '../types';
import { applyWrites } from '../writes/apply';
import { previewWrites } from '../writes/preview';
import { combine, type Writes } from '../writes/writes';
import type { Journey } from './bring';
import { findObstruction, planDeparture } from './departure';
import { gitSwitch } from './git-switch';
import { glanceAt, isIndexCrowded, LocalWork, writesFor } from './local-work';
import { isParkedOn, listParked, type Parked, writeParked } from './parked-sets';
import { moveSubmodules, planSubmodules } from './submodules';
import { planReturn } from './unpark';

/** Committed files are copied along with uncommitted work up to this size: a filter may not give their bytes back. */
const LARGEST_COURTESY_COPY = 64 * 1024 * 1024;

export interface Start {
  head: Head;
  parked: Parked[];
}

/** Where a switch or create request leads, and the git command that goes there. */
export interface Destination {
  head: Head;
  label: string;
  command: string[];
  summary: Summary;
  /** The branch as it is now, if it exists. */
  existing?: Ref;
  /** The branch is created or reset. */
  setsBranch?: boolean;
  /** The branch starts anew, so changes parked under its name stay parked. */
  isFreshStart?: boolean;
  /** Git only writes a ref, and never looks at the index or the files. */
  isRefOnly?: boolean;
  notices?: Problem[];
}

export async function readStart(repo: Repository): Promise<Start> {
  const [operation, head, parked] = await Promise.all([operationInProgress(repo), readHead(repo), listParked(repo)]);
  if (operation) refuse(problems.inProgress(operation));
  return { head, parked };
}

export function checkStyle(repo: Repository, style: ConflictStyle | undefined): void {
  if (style === 'zdiff3' && !supports(repo, 'zdiff3')) refuse(problems.unsupported('zdiff3', versionFor('zdiff3')));
}

export function refuseIfHeld(repo: Repository, branch: Ref | undefined): void {
  const holder = branch && holderOf(repo, branch);
  if (holder) refuse(problems.heldByWorktree(branch.ref, holder, existsSync(holder)));
}

/** The tips that the move abandons, and the commits behind them that nothing else keeps. */
async function findLeftCommits(
  repo: Repository,
  from: Head,
  { head, existing, setsBranch }: Destination,
): Promise<{ tips: string[]; commits: string[] }> {
  const reset = setsBranch ? existing : undefined;
  const tips = [from.ref ? undefined : from.commit, reset?.oid].filter(
    (tip): tip is string => tip !== undefined && tip !== head.commit,
  );
  const unkept = await unkeptCommits(repo, tips, {
    ignoring: reset ? [reset.ref] : [],
    keptBy: head.commit ? [head.commit] : [],
  });
  const commits = unkept.map(({ id }) => id);
  return { tips: tips.filter((tip) => commits.includes(tip)), commits };
}

/** What differs between the two ends, and the index's stamp if it holds nothing but the first. */
async function findChanges(
  repo: Repository,
  from: Head,
  to: Head,
): Promise<{ changes: TreeChange[]; plainIndex?: string }> {
  if (!from.commit || !to.commit || from.commit === to.commit)
    return { changes: await diffTrees(repo, treeOf(repo, from), treeOf(repo, to)) };
  const [index, { changes, fromTree }] = await Promise.all([
    readPlainIndex(repo),
    diffCommits(repo, from.commit, to.commit),
  ]);
  return { changes, plainIndex: index?.tree === fromTree ? index?.stamp : undefined };
}

/** Everything that switching and creating share: uncommitted work, parked sets, commits left behind and submodules. */
export async function prepareMove(
  repo: Repository,
  start: Start,
  destination: Destination,
  leaving: Leaving,
): Promise<Operation> {
  const from = start.head;
  const { head: to, existing, setsBranch } = destination;
  checkStyle(repo, leaving.conflictStyle);
  if (!leaving.ignoreOtherWorktrees && to.ref !== from.ref) refuseIfHeld(repo, existing);

  const tree = treeOf(repo, to);
  const [{ changes, plainIndex }, left] = await Promise.all([
    findChanges(repo, from, to),
    findLeftCommits(repo, from, destination),
  ]);
  const journey: Journey = { from, to, label: destination.label, changes };
  const glance = await glanceAt(repo, changes);
  const { cleared, overwritten, parking, arrival } = await planDeparture(repo, journey, leaving);
  const isReturn = to.ref
    ? to.ref !== from.ref && existing && !destination.isFreshStart
    : to.commit !== from.commit || from.ref;
  const waiting = isReturn ? start.parked.filter((set) => isParkedOn(set, to)) : [];
  const brought = arrival?.writes ?? (new Map() as Writes);
  const returning = await planReturn(repo, waiting, from, to, cleared, brought);
  const arriving = combine(brought, returning.writes);
  const submodules = await planSubmodules(repo, changes, tree, leaving.recurseSubmodules);

  const obstruction = (): Promise<Problem | undefined> =>
    destination.isRefOnly ? Promise.resolve(undefined) : findObstruction(uninterruptible(repo), journey, cleared);
  const isCrowded = glance.isCrowded || (!plainIndex && (await isIndexCrowded(repo, from, changes)));
  const problem =
    (left.commits.length && !leaving.leaveCommits
      ? problems.wouldLeaveCommits(left.commits, setsBranch && existing ? [existing.ref] : undefined)
      : undefined) ??
    (submodules.blocked.length ? problems.submoduleWork(submodules.blocked) : undefined) ??
    (isCrowded ? await obstruction() : undefined);

  /** What the paths that we write ourselves end up as. */
  const ownWrites = (): Writes =>
    combine(cleared, writesFor(changes.filter(({ path }) => cleared.has(path))), arriving);

  async function preview(): Promise<Plan> {
    const work = await LocalWork.read(
      repo,
      from,
      changes.map(({ path }) => path),
    );
    const net = combine(writesFor(changes.filter((change) => !work.isAtTarget(change))), ownWrites());
    const plan = await previewWrites(repo, net, { atRisk: new Set(overwritten?.keys()) });
    return {
      ...plan,
      problem: await obstruction(),
      ...(arrival?.conflicts.length && { conflicts: arrival.conflicts }),
      ...(left.commits.length && { leftCommits: left.commits }),
    };
  }

  async function scope(): Promise<Scope> {
    const facets: FacetKey[] = [
      ...(setsBranch && to.ref ? [{ kind: 'branch' as const, key: to.ref }] : []),
      ...[...(parking ? [await parking.reserve()] : []), ...returning.ids].map((key) => ({
        kind: 'parked' as const,
        key,
      })),
      ...[...submodules.moves.keys()].map((key) => ({ kind: 'submodule' as const, key })),
    ];
    const isSmall =
      cleared.size > 0 && [...glance.sizes.values()].reduce((sum, size) => sum + size, 0) <= LARGEST_COURTESY_COPY;
    const files = [...glance.missing, ...(isSmall ? glance.sizes.keys() : [])];
    return {
      writes: ownWrites(),
      files,
      move: { from, to, changes, plainIndex },
      facets,
      pins: [...left.tips, ...returning.ids],
    };
  }

  async function execute(): Promise<Result> {
    const found = [...(destination.notices ?? []), ...(isBisecting(repo) ? [notices.bisecting()] : [])];
    if (parking) found.push(await parking.store());
    await applyWrites(repo, cleared);
    const [command = '', ...args] = destination.command;
    const anyway = leaving.ignoreOtherWorktrees ? ['--ignore-other-worktrees'] : [];
    found.push(...(await gitSwitch(repo, journey, [command, ...anyway, ...args], glance.missing)));

    // The switch stands, and the user's work has to arrive whatever they press now.
    const steady = uninterruptible(repo);
    await applyWrites(steady, arriving);
    for (const id of returning.ids) await writeParked(steady, id, null);
    await moveSubmodules(steady, submodules);
    if (arrival?.unstaged.length) found.push(notices.stagingDropped(arrival.unstaged));
    if (submodules.behind.length) found.push(notices.submodulesBehind(submodules.behind));
    return { conflicts: arrival?.conflicts, notices: [...found, ...returning.notices] };
  }

  const summary: Summary = {
    ...destination.summary,
    merges: arrival && 'bring',
    sharesBranch: leaving.ignoreOtherWorktrees,
    parked: parking && [...parking.cleared.keys()],
  };
  return { summary, problem, preview, scope, execute, explain: obstruction };
}
