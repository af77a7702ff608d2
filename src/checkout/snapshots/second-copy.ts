// The store goes with `.git`, so the present work and the marked losses stand in the user's state folder too. That copy
// is a store like the first, with all of its records and only those contents. Both are hard links where the disk allows.
import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, linkSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { patiently } from '../../system/open-files';
import { inSlices } from '../../system/slices';
import { namesIn, OWNER_ONLY_FOLDER } from '../store/folders';
import { ageOf, DAY, HOUR, type Limits } from './limits';
import { Marks } from './marks';
import { contentsOf, type Work } from './moment';
import { holdsStateFolder, placeKey, secondCopiesFolder, secondCopiesOf } from './place';
import { draftName, FOLDERS, Store } from './store';

const PRESENT = 'present.json';

async function copyIfNewer(from: Store, to: Store, name: string): Promise<void> {
  const [source, target] = [join(from.folder, name), join(to.folder, name)];
  const [original, copy] = [source, target].map((file) => statSync(file, { throwIfNoEntry: false }));
  if (!original || (copy && copy.size === original.size && copy.mtimeMs >= original.mtimeMs)) return;
  const draft = join(dirname(target), draftName());
  mkdirSync(dirname(target), { recursive: true, mode: OWNER_ONLY_FOLDER });
  try {
    linkSync(source, draft);
  } catch {
    copyFileSync(source, draft);
  }
  await patiently(() => renameSync(draft, target));
}

/** Only upkeep rewrites a moment, so the hundreds that the copy has already are compared only after that. */
async function copyRecords(from: Store, to: Store, { areRewritten = true } = {}): Promise<void> {
  for (const folder of Object.values(FOLDERS)) {
    const settled = new Set(folder === FOLDERS.moment && !areRewritten ? to.names(folder) : []);
    const names = from.names(folder).filter((name) => !settled.has(name));
    await inSlices(names, (name) => copyIfNewer(from, to, join(folder, name)));
  }
  await copyIfNewer(from, to, PRESENT);
}

async function removeAllBut(
  store: Store,
  folder: string,
  kept: Set<string>,
  names = store.names(folder),
): Promise<void> {
  await inSlices(names, (name) => {
    if (!kept.has(name)) rmSync(join(store.folder, folder, name), { force: true });
  });
}

const removeCopy = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });

/** The second copy of one working tree's store. Needs that store's lock. */
export class SecondCopy {
  private marks?: { folder: string; marks: Marks };

  constructor(
    private readonly root: string,
    private readonly store: Store,
  ) {}

  /** The copy that a store without any moment can start from. */
  findEarlier(): Store | undefined {
    if (this.store.ids('moment').length) return undefined;
    const copies = secondCopiesOf(this.root).map((folder) => new Store(folder));
    const timeOf = (copy: Store): number => Date.parse(copy.read('origin')?.time ?? '') || 0;
    return copies.filter((copy) => timeOf(copy) && !isExpired(copy)).sort((a, b) => timeOf(b) - timeOf(a))[0];
  }

  /** Whether there was one to start from. The next look then finds its work gone, and marks that. */
  async adopt(): Promise<boolean> {
    const { store } = this;
    const copy = this.findEarlier();
    if (!copy) return false;
    store.beginWriting();
    await store.write('identity', { id: basename(copy.folder).split('-')[1] ?? '' });
    await inSlices(copy.names('objects'), (name) => copyIfNewer(copy, store, join('objects', name)));
    await copyRecords(copy, store);
    return true;
  }

  /** Records are removed only when the caller did so itself: they may be missing because `.git` is being deleted. */
  async update(work: Work, limits: Limits, { hasRemoved }: { hasRemoved: boolean }): Promise<void> {
    const { root, store } = this;
    if (!limits.secondCopy || holdsStateFolder(root)) return hasRemoved ? this.remove() : undefined;
    const copy = new Store(await this.locate());
    const wanted = new Set<string>();
    await inSlices(work.values(), (kept) => contentsOf(kept).forEach(({ sha256 }) => wanted.add(sha256)));
    const isEmpty = !work.size && !store.ids('mark').length;
    if (isEmpty && (hasRemoved || !existsSync(copy.folder))) return removeCopy(copy.folder);

    const origin = copy.read('origin');
    if (!origin || origin.days !== limits.days || ageOf(origin.time) > HOUR || hasRemoved)
      await copy.write('origin', { root, time: new Date().toISOString(), days: limits.days });
    await copyRecords(store, copy, { areRewritten: hasRemoved });
    for (const folder of hasRemoved ? Object.values(FOLDERS) : [])
      await removeAllBut(copy, folder, new Set(store.names(folder)));
    if (this.marks?.folder !== copy.folder) this.marks = { folder: copy.folder, marks: new Marks(copy) };
    for (const { copies } of (await this.marks.marks.all()).values()) for (const sha256 of copies) wanted.add(sha256);
    const there = new Set(copy.names('objects'));
    await inSlices(wanted, (name) => (there.has(name) ? undefined : copyIfNewer(store, copy, join('objects', name))));
    await removeAllBut(copy, 'objects', wanted, [...there]);
  }

  /** Those of earlier repositories at this place too. */
  async remove(): Promise<void> {
    for (const folder of secondCopiesOf(this.root)) await removeCopy(folder);
  }

  /** Removes the copies of any repository that are past their term, and this store's own from before it was moved. */
  async expireAll(): Promise<void> {
    const own = `-${this.store.read('identity')?.id}`;
    for (const copy of listSecondCopies()) {
      const isMoved = copy.folder.endsWith(own) && !existsSync(copy.read('origin')?.root ?? this.root);
      if (isMoved || isExpired(copy)) await removeCopy(copy.folder);
    }
  }

  private async locate(): Promise<string> {
    const id = this.store.read('identity')?.id ?? randomBytes(4).toString('hex');
    await this.store.write('identity', { id });
    return join(secondCopiesFolder(), `${placeKey(this.root)}-${id}`);
  }
}

export function listSecondCopies(): Store[] {
  const folder = secondCopiesFolder();
  return namesIn(folder).flatMap((name) =>
    /^[0-9a-f]{16}-[0-9a-f]+$/.test(name) ? new Store(join(folder, name)) : [],
  );
}

/** Its time is renewed each hour, so it counts from an hour later. A newer release's copy is left to that release. */
export function isExpired(copy: Store): boolean {
  const origin = copy.inspect('origin');
  if (origin === 'newer-version') return false;
  if (typeof origin === 'object') return Date.now() - Date.parse(origin.time) > origin.days * DAY + HOUR;
  return ageOf(statSync(copy.folder, { throwIfNoEntry: false })?.mtimeMs ?? 0) > 30 * DAY;
}
