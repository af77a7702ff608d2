// The History: what happened between the moments, by us or by anything else, as one list.
import { listCommits } from '../../../git/history/recent-commits';
import { BranchMoves } from '../../../git/refs/branch-moves';
import { BRANCHES, branchName } from '../../../git/refs/head';
import { offline } from '../../../git/run/repository';
import { describeEntry } from '../../journal/history';
import { entryIds } from '../../journal/store';
import { findRefChanges } from '../../operations/moments/ref-changes';
import { lossOf } from '../../snapshots/loss';
import type { Transition } from '../../snapshots/moment';
import type { FileChange, HistoryEntry, Loss, RefChange } from '../../types';
import type { QueryContext } from '../context';
import { type Activity, findActivity } from './activity';
import type { AgentSpan } from './agent-turns';
import { listChanges } from './moments';
import type { Span } from './spans';

/** How much a depth of 1 reads, which is enough for the first rows. */
const PAGE = { moments: 300, entries: 30 };
const MOST_COUNTED = 1000;

export type HistoryRow =
  | Activity
  | (Span & { kind: 'operation'; entry: HistoryEntry })
  | (Span & { kind: 'ref'; change: RefChange; losses: Loss[] })
  /** A quiet one raised no notice. */
  | (Span & { kind: 'loss'; loss: Loss; isQuiet: boolean });

/** The History is read again after each save, which must start no git. */
const branchMoves = new WeakMap<QueryContext, BranchMoves>();

/** The moments on either side of a time. */
function spanAt(history: Transition[], time: string): Pick<Span, 'from' | 'to' | 'branch'> {
  const at = history.findIndex(({ header }) => header.time >= time);
  const [before, after] = at < 0 ? [history.at(-1)] : [history[at - 1], history[at]];
  const ref = (after ?? before)?.header.head.ref;
  return { from: before?.id, to: before && after?.id, branch: ref && branchName(ref) };
}

export function endOf(row: HistoryRow): string {
  return row.kind === 'turn' ? row.until : row.time;
}

/** What the look for a prompt or a checkpoint found has that look's time, but happened before it. */
function newestFirst(a: HistoryRow, b: HistoryRow): number {
  const isOccasion = ({ kind }: HistoryRow): number => Number(kind === 'turn' || kind === 'checkpoint');
  return b.time.localeCompare(a.time) || isOccasion(b) - isOccasion(a);
}

/** Newest first. A greater `depth` reads further back. */
export async function timeline(
  service: QueryContext,
  { depth = Infinity } = {},
): Promise<{ rows: HistoryRow[]; hasOlder: boolean }> {
  const { repo } = service;
  const { catalogue } = await service.safetyNet();
  const [ids, history] = [[...entryIds(repo)], await catalogue.moments.history(depth * PAGE.moments)];
  const moves = branchMoves.get(service) ?? new BranchMoves(offline(repo));
  branchMoves.set(service, moves);
  const [entries, changes, marks] = await Promise.all([
    Promise.all(ids.slice(0, depth * PAGE.entries).map((id) => describeEntry(repo, id))),
    moves.read().then((known) => findRefChanges(offline(repo), catalogue, [known, history])),
    catalogue.marks.all(),
  ]);
  const hasOlderMoments = catalogue.store.ids('moment').length > depth * PAGE.moments;
  const losses = new Map(Array.from(marks, ([id, mark]) => [id, lossOf(id, mark)]));
  const timeOf = new Map(history.map(({ id, header }) => [id, header.time]));

  const rows: HistoryRow[] = changes.map(({ id, time, ref, before, after, kind, subject, between, seenIn }) => {
    // What a git command destroyed belongs to its row.
    const own = [...losses.values()].filter(({ reset, time }) =>
      reset
        ? reset.ref === ref && reset.before === before && reset.after === after
        : time === timeOf.get(seenIn ?? '') && kind !== 'commit',
    );
    for (const { snapshot } of own) losses.delete(snapshot);
    const [from, to = seenIn] = between ?? [];
    const branch = ref.startsWith(BRANCHES) ? branchName(ref) : undefined;
    const change = { id, time, ref, before, after, kind, subject };
    return {
      kind: 'ref',
      key: `ref ${id}`,
      time,
      paths: own.flatMap((loss) => loss.paths),
      from,
      to,
      branch,
      change,
      losses: own,
    };
  });
  for (const [id, loss] of losses) {
    const isQuiet = !marks.get(id)?.lost.some(({ alarm }) => alarm === 'notice');
    const { time, paths } = loss;
    if (paths.length)
      rows.push({ kind: 'loss', key: `loss ${id}`, time, paths, ...spanAt(history, time), from: id, loss, isQuiet });
  }
  const isTold = new Set(
    [...marks.values()].flatMap(({ time, lost, alongside }) =>
      [...lost.map(({ path }) => path), ...alongside].map((path) => `${time} ${path}`),
    ),
  );
  rows.push(
    ...findActivity(history, {
      isComplete: !hasOlderMoments,
      isTold: (time, path) => isTold.has(`${time} ${path}`),
      resets: new Set(changes.filter(({ kind }) => kind === 'reset').map(({ seenIn }) => seenIn)),
    }).reverse(),
  );
  for (const entry of entries) {
    const paths = [...new Set(entry.files.map(({ path }) => path))];
    rows.push({ kind: 'operation', key: entry.id, time: entry.time, paths, ...spanAt(history, entry.time), entry });
  }

  const cuts = [hasOlderMoments && history[1]?.header.time, entries.length < ids.length && entries.at(-1)?.time];
  const horizon = cuts
    .filter((time) => typeof time === 'string')
    .sort()
    .at(-1);
  const known = rows.filter((row) => endOf(row) >= (horizon ?? ''));
  return { rows: known.sort(newestFirst), hasOlder: horizon !== undefined };
}

/** How many commits a branch lost and gained by a move. */
export async function countMove(
  { repo }: QueryContext,
  { before = '', after = '' }: RefChange,
): Promise<{ dropped: number; added: number }> {
  const count = async (tip: string, other: string): Promise<number> =>
    (await listCommits(offline(repo), { tips: [tip], without: [other], most: MOST_COUNTED })).length;
  const [dropped, added] = await Promise.all([count(before, after), count(after, before)]);
  return { dropped, added };
}

/** What a row changed, without what `others` did in its time. */
export async function rowChanges(
  service: QueryContext,
  { from = '', to, others }: Pick<Span, 'from' | 'to'> & { others?: string[] },
): Promise<FileChange[]> {
  const foreign = new Set(others);
  return (await listChanges(service, { from, to })).filter(({ path }) => !foreign.has(path));
}

const agentCounts = new WeakMap<QueryContext, Map<string, Promise<number | undefined>>>();

/** How many files that is for an agent's turn or command. Undefined if git no longer has its commits. */
export async function countChanged(service: QueryContext, span: AgentSpan): Promise<number | undefined> {
  if (span.count !== undefined) return span.count;
  const known = agentCounts.get(service) ?? new Map<string, Promise<number | undefined>>();
  const key = `${span.from} ${span.to}`;
  const count =
    known.get(key) ??
    rowChanges(service, span).then(
      ({ length }) => length,
      () => undefined,
    );
  agentCounts.set(service, known.set(key, count));
  return count;
}

/** A checkpoint is gone back to. Any other row is taken back, with all that came after it. */
export function rewindTarget(row: HistoryRow): string | undefined {
  return row.kind === 'burst' && row.act === 'start' ? row.to : row.from;
}
