// What the store knows of the last look, which the next is compared with.
import { problems, refuse } from '../problems';
import { emptyTables, type Moment } from './moment';
import type { MomentList } from './moment-list';
import type { Present } from './records';
import type { Store } from './store';
import { migrateIgnored, presentSnapshotOf } from './version-1';

/** The store's word on how the tree was. A store of the first format has a moment but no `present`. */
export interface Last {
  present?: Present;
  moment?: Moment;
  snapshot: string | null;
}

/** `known` comes back as it is if no other process has recorded a moment since. */
export async function readLast(store: Store, moments: MomentList, known?: Moment): Promise<Last> {
  const present = store.inspect('present');
  if (present === 'newer-version') refuse(problems.newerSnapshots(store.folder));
  if (typeof present === 'object') {
    const isKnown = known?.id === present.moment && store.text('moment', present.moment) !== undefined;
    const moment = isKnown ? known : await moments.find(present.moment);
    return { present, moment, snapshot: moment ? present.snapshot : null };
  }
  const snapshot = presentSnapshotOf(store.text('present'));
  const older = snapshot ? await moments.find(snapshot) : undefined;
  if (snapshot === undefined) return { snapshot: null };
  // Without an id, it is compared with but not built on.
  const header = older?.header ?? { time: new Date().toISOString(), head: {} };
  const moment = { ...emptyTables(), ...older, id: '', header, left: migrateIgnored(store.text('ignored')) };
  return { moment, snapshot: older?.id ?? null };
}
