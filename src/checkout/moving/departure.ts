import { readConflicts } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import { ignoredAmong } from '../../git/working-files';
import { problems, refuse } from '../problems';
import type { Leaving, Problem } from '../types';
import type { Writes } from '../writes/writes';
import { type Journey, planBringing } from './bring';
import { LocalWork } from './local-work';
import type { MergedWork } from './merge-work';
import { Parking } from './park';
import { clearing } from './work-trees';

/** What happens to uncommitted work before git switches. */
export interface Departure {
  /** Made first, so that git finds nothing in its way. */
  cleared: Writes;
  /** The part of `cleared` that is kept nowhere but in the journal. */
  overwritten?: Writes;
  parking?: Parking;
  /** Made after the switch. */
  arrival?: MergedWork;
}

/** Why git would refuse a plain switch. */
export async function findObstruction(
  repo: Repository,
  { from, changes }: Journey,
  cleared: Writes,
): Promise<Problem | undefined> {
  const [conflicts, work] = await Promise.all([
    readConflicts(repo),
    LocalWork.read(
      repo,
      from,
      changes.map(({ path }) => path),
    ),
  ]);
  const unresolved = [...conflicts.keys()].filter((path) => !cleared.has(path));
  if (unresolved.length) return problems.unmerged(unresolved);
  const blockers = (await work.blockers(changes)).filter((path) => !cleared.has(path));
  return blockers.length ? problems.localChanges(blockers) : undefined;
}

export async function planDeparture(
  repo: Repository,
  journey: Journey,
  { localChanges = 'keep', overwriteIgnored, conflictStyle }: Leaving,
): Promise<Departure> {
  if (localChanges === 'keep' && !overwriteIgnored) return { cleared: new Map() };
  const { from, changes } = journey;
  const work = await LocalWork.read(
    repo,
    from,
    localChanges === 'keep' ? changes.map(({ path }) => path) : undefined,
    changes,
  );
  const inTheWay = await work.blockers(changes);
  if (localChanges === 'discard') {
    const cleared = await clearing(repo, from, work, [...work.changed, ...inTheWay]);
    return { cleared, overwritten: cleared };
  }

  const ignored = overwriteIgnored
    ? await ignoredAmong(
        repo,
        inTheWay.filter((path) => work.isUntracked(path) && !work.staged.has(path)),
      )
    : [];
  const overwritten = await clearing(repo, from, work, ignored);
  const blockers = inTheWay.filter((path) => !overwritten.has(path));
  const departure: Departure = { cleared: new Map() };
  if (localChanges === 'park') {
    departure.parking = await Parking.plan(repo, from, work, blockers);
    departure.cleared = departure.parking?.cleared ?? departure.cleared;
  } else if (localChanges === 'merge' && blockers.length) {
    if (work.conflicts.length) refuse(problems.unmerged(work.conflicts));
    Object.assign(departure, await planBringing(repo, journey, work, blockers, conflictStyle));
  }
  return { ...departure, cleared: new Map([...overwritten, ...departure.cleared]), overwritten };
}
