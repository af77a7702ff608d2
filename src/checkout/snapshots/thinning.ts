const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** This many of the newest are never thinned out. */
const DENSE = 100;
/** Up to each age, the last snapshot of each period stays. */
const PERIODS = [
  { age: HOUR, period: MINUTE },
  { age: DAY, period: 15 * MINUTE },
  { age: Infinity, period: 4 * HOUR },
];

export interface Aging {
  id: string;
  /** When the tree stopped being like it. */
  until: number;
  holdsLoss: boolean;
}

/** The ids to remove for their age, of snapshots with the newest first. */
export function thinOut(snapshots: Aging[], now: number, days: number): Set<string> {
  const taken = new Set<string>();
  const surplus = snapshots.filter(({ until, holdsLoss }, at) => {
    if (now - until > days * DAY) return true;
    if (holdsLoss) return false;
    const period = PERIODS.find(({ age }) => now - until < age)?.period ?? 0;
    const slot = `${period} ${Math.floor(until / period)}`;
    const isTaken = taken.has(slot);
    taken.add(slot);
    return isTaken && at >= DENSE;
  });
  return new Set(surplus.map(({ id }) => id));
}

/** The order in which snapshots go when the store is too large: the oldest first, and those that hold a loss last. */
export function evictionOrder<T extends Aging>(snapshots: T[]): T[] {
  return snapshots.toReversed().sort((a, b) => Number(a.holdsLoss) - Number(b.holdsLoss));
}
