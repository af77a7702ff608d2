import { sameHead } from '../../git/refs/head';
import { isIgnoreFile } from '../../git/worktree/ignores';
import { commandsAfter } from './agent-commands';
import type { Last } from './last';
import type { Limits } from './limits';
import { type Changes, changesBetween, countRows, emptyTables, type Header, type Moment, sameWork } from './moment';
import type { Observation } from './observer';
import type { Present } from './records';
import type { SecondCopy } from './second-copy';
import { isUpkeepDue, type Upkeep } from './upkeep';
import type { NetParts, Verdict } from './verdict';

interface JudgedLook extends Pick<Header, 'label' | 'event'> {
  last: Last;
  after: Observation;
  verdict?: Verdict;
  journal?: string;
  limits: Limits;
  /** A run before this one broke off. */
  hasLeftovers: boolean;
  /** What the store had written before the look. */
  written: number;
}

/** In an order that a kill cannot harm: the copies are there, then the moment, the marks, and last the pointer. */
export async function recordLook(
  { store, moments, upkeep, secondCopy }: NetParts & { upkeep: Upkeep; secondCopy: SecondCopy },
  { last, after, verdict, label, event, journal, limits, hasLeftovers, written }: JudgedLook,
): Promise<{ now: Required<Last>; isNews: boolean }> {
  const { present, moment: before } = last;
  const changes = changesBetween(before ?? emptyTables(), after);
  const header: Header = { ...after.header, label, event, ...verdict?.account };
  let [moment, snapshot, deltas] = [before as Moment, last.snapshot, present?.deltas ?? 0];
  if (!before?.id || countRows(changes) || isOtherHeader(before.header, header)) {
    const { work, left, skipped, refs } = after;
    moment = { id: store.nextId(), header, work, left, skipped, refs };
    deltas = await moments.add(moment, before, changes, deltas);
    if ([...changes.work].some(([path, now]) => !sameWork(before?.work.get(path), now)))
      snapshot = work.size ? moment.id : null;
  }
  const hasMarked = (await verdict?.mark()) ?? false;

  const stale = present?.upkeep ?? { time: 0, limits: '', momentsSince: 0, bytes: 0, soleBytes: 0 };
  const grown = {
    ...stale,
    momentsSince: stale.momentsSince + Number(moment !== before),
    bytes: stale.bytes + store.written - written,
  };
  const next: Present = {
    moment: moment.id,
    snapshot,
    deltas,
    journal,
    commands: commandsAfter(present, event, header.time),
    refs: after.refsStamp,
    rules: after.rulesStamp,
    upkeep: grown,
  };
  const mayHaveSecrets = present?.rules !== after.rulesStamp || touchesRules(changes, verdict);
  const isDue = hasLeftovers || mayHaveSecrets || verdict?.hasLoss || isUpkeepDue(grown, limits);
  // The old stamp stays until the secrets are out.
  await store.write('present', isDue ? { ...next, rules: '' } : next);
  store.endWriting();
  if (isDue) {
    const checkedOut = verdict?.checkedOut ?? [moment.header.head.commit];
    Object.assign(next, await upkeep.run({ limits, present: { moment, snapshot }, checkedOut }));
    await store.write('present', next);
  }

  const isNews = moment !== before || hasMarked || Boolean(isDue);
  // The snapshot stands without its second copy, and the next one tries again.
  if (isNews)
    await secondCopy.update(moment.work, limits, { hasRemoved: hasMarked || Boolean(isDue) }).catch(() => undefined);
  if (isDue) await secondCopy.expireAll().catch(() => undefined);
  return { now: { present: next, moment, snapshot: next.snapshot }, isNews };
}

/** The same label or event again, with nothing changed, adds nothing. */
function isOtherHeader(before: Header, now: Header): boolean {
  const differs = (key: keyof Header): boolean => JSON.stringify(before[key]) !== JSON.stringify(now[key]);
  return (
    !sameHead(before.head, now.head) ||
    differs('incoming') ||
    (['label', 'event', 'intoGit'] as const).some((key) => now[key] && differs(key))
  );
}

function touchesRules({ work, left }: Changes, verdict: Verdict | undefined): boolean {
  const isNewlyIgnored = [...left.values()].some((row) => row?.keptIn && row.reason === 'ignored');
  return isNewlyIgnored || [...work.keys(), ...(verdict?.committed ?? [])].some(isIgnoreFile);
}
