import { branchName } from '../../git/refs/head';
import { depthOf } from '../../system/paths';
import { inSlices } from '../../system/slices';
import { problems, refuse } from '../problems';
import type { Loss, SkippedFiles, Snapshot } from '../types/snapshots';
import { lossOf } from './loss';
import { Marks } from './marks';
import { contentKey, type KeptFile, listSkipped, type Moment, replay, indexedWorkOf } from './moment';
import { MomentList } from './moment-list';
import type { Store } from './store';

const MOST_NAMED = 10;

export interface SnapshotFile {
  path: string;
  state: 'changed' | 'untracked' | 'deleted';
  isStaged: boolean;
  /** What was staged is other than the file. */
  hasStagedVersion: boolean;
}

/** Reads the snapshots. It needs no lock and starts no process. */
export class Catalogue {
  constructor(
    readonly store: Store,
    readonly moments = new MomentList(store),
    readonly marks = new Marks(store),
  ) {}

  /** The moments at which the work changed, and was not nothing. Newest first. A damaged one is left out. */
  async list(): Promise<Snapshot[]> {
    const snapshots: Snapshot[] = [];
    let paths: string[] = [];
    await inSlices(replay(await this.moments.history()), ({ transition: { id, header }, now, replaced }) => {
      if (!replaced.size) return;
      const changed = [...replaced.keys()].filter((path) => now.work.has(path)).sort();
      const added = changed.filter((path) => !replaced.get(path));
      paths = changed.length < replaced.size ? paths.filter((path) => now.work.has(path)) : [...paths];
      if (added.length) paths = paths.concat(added).sort();
      if (!paths.length) return;
      const branch = header.head.ref && { branch: branchName(header.head.ref) };
      snapshots.push({
        id,
        time: header.time,
        paths,
        changed: changed.slice(0, MOST_NAMED),
        ...branch,
        skipped: listSkipped(now),
      });
    });
    return snapshots.reverse();
  }

  /** Newest first. A reset that took no file along has no paths. */
  async losses(): Promise<Loss[]> {
    const kept = new Set(this.store.ids('moment'));
    const marks = [...(await this.marks.all())].filter(([id]) => kept.has(id));
    return marks
      .map(([id, mark]) => lossOf(id, mark))
      .reverse()
      .sort((a, b) => b.time.localeCompare(a.time));
  }

  /** What the last look left out. */
  async skipped(): Promise<SkippedFiles[]> {
    const present = await this.present();
    return present ? listSkipped(present) : [];
  }

  /** The ignored files and folders that the last look passed over, with the files and the shallow ones first. */
  async ignored(): Promise<string[]> {
    const { left = [], work } = (await this.present()) ?? {};
    const places = [...left].filter(([place, { reason }]) => reason === 'ignored' && !work?.has(place));
    const rank = (place: string): number => depthOf(place) + (place.endsWith('/') ? 100 : 0);
    return places.map(([place]) => place).sort((a, b) => rank(a) - rank(b));
  }

  present(): Promise<Moment | undefined> {
    return this.moments.find(this.store.read('present')?.moment ?? '');
  }

  /** Rejects with a `Refusal`, as do the next two. */
  async open(id: string): Promise<Moment> {
    const moment = await this.moments.read(id);
    if (moment === 'missing') refuse(problems.noSuchSnapshot());
    if (moment === 'damaged') refuse(problems.damagedSnapshot(this.store.folder));
    if (moment === 'newer-version') refuse(problems.newerSnapshots(this.store.folder));
    return moment;
  }

  async files(id: string): Promise<SnapshotFile[]> {
    const { work, header } = await this.open(id);
    return [...work]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([path, kept]) => ({
        path,
        state:
          kept.file.kind === 'absent' ? 'deleted' : /untracked|ignored/.test(kept.status) ? 'untracked' : 'changed',
        isStaged: Array.isArray(kept.index),
        hasStagedVersion: indexedWorkOf(kept, header)?.content !== undefined && kept.status !== 'as-staged',
      }));
  }

  /** Undefined where the snapshot has no such version. */
  async read(id: string, path: string, version: 'file' | 'staged'): Promise<Buffer | undefined> {
    const { work, header } = await this.open(id);
    const kept = work.get(path);
    const staged = indexedWorkOf(kept, header)?.content;
    const file: KeptFile | undefined = version === 'file' ? kept?.file : staged && { kind: 'file', mode: 0, ...staged };
    if (!file || !contentKey(file)) return undefined;
    return (await this.store.readKept(file)) ?? refuse(problems.damagedCopies([path]));
  }
}
