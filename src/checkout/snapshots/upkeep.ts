import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/run/repository';
import { inSlices } from '../../system/slices';
import { evictionOrder, forgetContents, listVersions, rankOf, type Version } from './eviction';
import { ageOf, DAY, HOUR, type Limits } from './limits';
import type { Marks } from './marks';
import { contentsOf, type Moment, replay, type Transition } from './moment';
import type { MomentList } from './moment-list';
import type { Mark, Present } from './records';
import { findSecrets } from './secrets';
import { onDisk, type Store } from './store';
import { foldAway, thinOut } from './thinning';

const EVERY = { moments: 50, milliseconds: HOUR };
/** Shares of the size limit. */
const SHARE = {
  /** The records may take this much. */
  records: 0.25,
  /** What can go without harm goes down to this, so that the next save does not fill the store again. */
  relaxed: 0.8,
  /** The present work leaves the first of these free beside what only the past has, but never more than the second. */
  past: [0.1, 0.5] as const,
};

/** What the present work may take. */
export function roomForPresent({ bytes }: Limits, present: Present | undefined): number {
  const [least, most] = SHARE.past;
  return bytes - Math.min((present?.upkeep.soleBytes ?? 0) + least * bytes, most * bytes);
}

/** Upkeep reads every moment, so it waits until it has something to do. */
export function isUpkeepDue({ time, limits: then, momentsSince, bytes }: Present['upkeep'], limits: Limits): boolean {
  const isLate = momentsSince >= EVERY.moments || ageOf(time) > EVERY.milliseconds;
  return isLate || then !== JSON.stringify(limits) || bytes > limits.bytes;
}

export interface Occasion {
  limits: Limits;
  /** Absent while snapshots are off. */
  present?: { moment: Moment; snapshot: string | null };
  /** See `findSecrets`. */
  checkedOut?: (string | undefined)[];
}

/** Keeps the store within its limits, and free of secrets. Needs the lock. */
export class Upkeep {
  constructor(
    private readonly repo: Repository,
    private readonly store: Store,
    private readonly moments: MomentList,
    private readonly marks: Marks,
  ) {}

  async run({ limits, present, checkedOut = [] }: Occasion): Promise<Pick<Present, 'upkeep' | 'snapshot'>> {
    const { store, moments } = this;
    const [former, marks] = [await moments.history(), await this.marks.all()];
    const claims = { marks, present: present ? [present.moment.id, present.snapshot ?? ''] : [] };
    const most = (SHARE.records * limits.bytes) / onDisk(1);
    let history = foldAway(former, thinOut(former, claims, Date.now(), limits.days, most));
    const secrets = present && (await findSecrets(this.repo, history, { marks, limits, checkedOut }));
    if (secrets) history = forgetContents(history, secrets);

    const versions = listVersions(history, marks);
    const stored = new Set(store.names('objects'));
    const gone = new Set([...versions.keys()].filter((sha256) => !stored.has(sha256)));
    const past = new Map([...versions].filter(([sha256]) => stored.has(sha256)));
    const records = await this.sizeOfRecords(history);
    let bytes = sizeOf(past.values()) + records;
    for (const kept of present?.moment.work.values() ?? [])
      for (const { sha256 } of contentsOf(kept)) void (past.delete(sha256), gone.delete(sha256));
    const isPrecious = (version: Version): boolean => rankOf(version, limits.bytes) > 2;
    let soleBytes = records + sizeOf([...past.values()].filter(isPrecious));
    for (const version of bytes > limits.bytes ? evictionOrder([...past.values()], limits.bytes) : []) {
      if (bytes <= limits.bytes * (rankOf(version, limits.bytes) ? 1 : SHARE.relaxed)) break;
      // Within the past's share, it is the present that has taken too much. It gives way at the next look.
      if (isPrecious(version) && soleBytes <= limits.bytes * SHARE.past[1]) break;
      if (isPrecious(version)) soleBytes -= onDisk(version.size);
      gone.add(version.sha256);
      bytes -= onDisk(version.size);
    }
    if (gone.size)
      history = forgetContents(history, (_, __, content) => (gone.has(content?.sha256 ?? '') ? 'expired' : undefined));

    await this.trimMarks(history, marks);
    await moments.replace(former, history);
    await this.removeUnused(new Set([...versions.keys()].filter((sha256) => !gone.has(sha256))), limits.days);
    // What cannot be helped must not call for upkeep after every save.
    const upkeep = {
      time: Date.now(),
      limits: JSON.stringify(limits),
      momentsSince: 0,
      bytes: Math.min(bytes, limits.bytes),
      soleBytes,
    };
    // Without a secret, the present work may be that of an earlier snapshot.
    let snapshot = present?.snapshot ?? null;
    if (snapshot) for (const { transition, replaced } of replay(history)) if (replaced.size) snapshot = transition.id;
    return { upkeep, snapshot };
  }

  /** A newer release's moments stay, with their copies. */
  async clear(): Promise<void> {
    const { store } = this;
    if (store.inspect('present') !== 'newer-version') store.remove('present');
    for (const id of store.ids('mark')) store.remove('mark', id);
    await this.moments.replace(await this.moments.history(), []);
    for (const kind of ['by-hand', 'ignored', 'hook-failures'] as const) store.remove(kind);
    await this.removeUnused(new Set(), -1);
  }

  private async sizeOfRecords(history: Transition[]): Promise<number> {
    const { store } = this;
    let bytes =
      onDisk(1) * [...store.names('losses'), ...store.names().filter((name) => name.endsWith('.json'))].length;
    await inSlices(history, ({ id }) => {
      bytes += onDisk(statSync(store.locate('moment', id), { throwIfNoEntry: false })?.size ?? 0);
    });
    return bytes;
  }

  /** A mark promises that Restore works, so it names only what is still there. */
  private async trimMarks(history: Transition[], marks: Map<string, Mark>): Promise<void> {
    const orphans = new Set(marks.keys());
    for (const { transition, now } of replay(history)) {
      const mark = marks.get(transition.id);
      if (!mark) continue;
      orphans.delete(transition.id);
      const isWhole = (path: string): boolean => now.work.has(path) && now.left.get(path)?.reason !== 'expired';
      const [lost, alongside] = [mark.lost.filter(({ path }) => isWhole(path)), mark.alongside.filter(isWhole)];
      if (lost.length + alongside.length < mark.lost.length + mark.alongside.length)
        await this.marks.put(transition.id, { ...mark, lost, alongside });
    }
    for (const id of orphans) this.store.remove('mark', id);
  }

  /** Also what a killed run left. A damaged record keeps the copies that it still names, for its term. */
  private async removeUnused(used: Set<string>, days: number): Promise<void> {
    const { store } = this;
    for (const [id, why] of await this.moments.unreadable()) {
      if (why === 'damaged' && ageOf(statSync(store.locate('moment', id)).mtimeMs) > days * DAY)
        store.remove('moment', id);
      for (const [sha256] of store.text('moment', id)?.matchAll(/(?<=")[0-9a-f]{64}(?=")/g) ?? []) used.add(sha256);
    }
    for (const folder of ['objects', 'drafts'])
      await inSlices(store.names(folder), (name) => {
        if (!used.has(name)) rmSync(join(store.folder, folder, name), { force: true, recursive: true });
      });
  }
}

function sizeOf(versions: Iterable<Version>): number {
  return [...versions].reduce((sum, { size }) => sum + onDisk(size), 0);
}
