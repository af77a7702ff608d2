import { statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Disk } from '../../git/disk';
import { readHead, sameHead } from '../../git/head';
import { type Index, readIndex } from '../../git/index-entries';
import { objectSizes } from '../../git/objects';
import { type Repository, uninterruptible } from '../../git/repository';
import { filterInSlices, inSlices } from '../../git/slices';
import type { Scope } from '../operation';
import { problems, Refusal, refuse } from '../problems';
import { describeFile, sameFile, signature } from '../writes/file-state';
import { pathsWith, withoutBytes, type Writes } from '../writes/writes';
import { FACETS } from './facets';
import { holdIndex, readHeldIndex, recordHeldIndex, releaseIndex } from './held-index';
import { pinCommits, sweepPins } from './pins';
import { FORMAT_VERSION, type JournalRecord, type PathRecord, type Summary } from './record';
import { Saver } from './saver';
import { uncommittedBlobs } from './staged-blobs';
import { createEntryFolder, entriesFolder, type Entry, removeEntry, writeRecord } from './store';
import { checkSize } from './size-limit';

/** The journal entry of an operation that is about to run, or running. */
export class Recording {
  /** How each saved file looked, to notice an edit during the save and to skip files that git left alone. */
  private readonly signatures = new Map<string, string>();
  private heldIndex: Promise<Index> = Promise.resolve<Index>(new Map());

  private constructor(
    private readonly repo: Repository,
    private readonly scope: Scope,
    readonly entry: Entry,
  ) {}

  /** Saves everything in `scope`. When this returns, the record is on disk for good. */
  static async begin(repo: Repository, summary: Summary, scope: Scope): Promise<Recording> {
    let id: string | undefined;
    try {
      const head = scope.move?.from ?? (await readHead(repo));
      id = createEntryFolder(repo);
      const record: JournalRecord = {
        version: FORMAT_VERSION,
        summary,
        time: new Date().toISOString(),
        startedAt: statSync(entriesFolder(repo, id)).ctimeMs,
        state: 'running',
        folder: scope.folder,
        head: { before: head, after: scope.move?.to ?? head },
        paths: [],
        facets: [],
        blobs: {},
        earlier: [],
      };
      const recording = new Recording(uninterruptible(repo), scope, { id, record });
      await recording.save(repo);
      return recording;
    } catch (error) {
      if (id) await removeEntry(repo, id).catch(() => undefined);
      throw error instanceof Refusal || repo.git.settings.signal?.aborted
        ? error
        : new Refusal(problems.cannotSave(error));
    }
  }

  private lookAtDisk(): Disk {
    const { folder, writes, move } = this.scope;
    return new Disk(folder ?? this.repo.root, [
      ...(writes?.keys() ?? []),
      ...(move?.changes.map(({ path }) => path) ?? []),
    ]);
  }

  private async save(repo: Repository): Promise<void> {
    const { id, record } = this.entry;
    const { writes = new Map() as Writes, files = [], facets = [], pins = [], move } = this.scope;
    const indexPaths = pathsWith(writes, (write) => write.index);
    const found = await readIndex(repo, indexPaths);
    const index: Index = new Map(indexPaths.map((path) => [path, found.get(path) ?? []]));
    const blobs = await uncommittedBlobs(repo, record.head.before, index);
    const blobSizes = await objectSizes(repo, blobs.keys());

    const disk = this.lookAtDisk();
    const stats = new Map<string, ReturnType<Disk['stat']>>();
    await inSlices(
      [...pathsWith(writes, (write) => write.file), ...files],
      (path) => void stats.set(path, disk.stat(path)),
    );
    const tooLarge = checkSize([
      ...Array.from(stats, ([path, stat]): [string, number] => [path, stat?.size ?? 0]),
      ...Array.from(blobSizes, ([oid, size]): [string, number] => [blobs.get(oid) ?? oid, size]),
    ]);
    if (tooLarge) refuse(tooLarge);

    const saver = new Saver(repo, id);
    await inSlices(new Set([...stats.keys(), ...indexPaths]), async (path) => {
      const recorded: PathRecord = { path };
      const write = writes.get(path);
      if (stats.has(path)) {
        this.signatures.set(path, signature(stats.get(path)));
        recorded.file = {
          before: await saver.saveFile(disk, path, stats.get(path)),
          after: write?.file && withoutBytes(write.file),
        };
      }
      if (write?.index) recorded.index = { before: index.get(path) ?? [], after: write.index };
      record.paths.push(recorded);
    });
    await saver.saveBlobs(blobs, record.blobs, blobSizes);
    record.facets = await Promise.all(
      facets.map(async (facet) => ({ ...facet, before: await FACETS[facet.kind].read(repo, facet.key) })),
    );
    await Promise.all([saver.flush(), move?.changes.length && holdIndex(repo, id, move.plainIndex)]);
    await writeRecord(repo, this.entry);

    const fresh = this.lookAtDisk();
    const edited = await filterInSlices(this.signatures, ([path, saved]) => signature(fresh.stat(path)) !== saved);
    if (edited.length) refuse(problems.stalePlan(edited.map(([path]) => path)));
    await pinCommits(repo, id, pins);
    // Not before the operation's own command has started, which every other start would hold up.
    this.heldIndex = nextTurn().then(() => readHeldIndex(this.repo, this.entry, move?.changes ?? []));
    this.heldIndex.catch(() => undefined);
  }

  /** Completes the state before the operation. */
  async settle(): Promise<void> {
    await recordHeldIndex(this.repo, this.entry, this.scope.move?.changes ?? [], await this.heldIndex);
  }

  /** Records what the operation really did. False if it did nothing, and so leaves no entry. */
  async finish(): Promise<boolean> {
    const { repo, scope, entry } = this;
    const { record } = entry;
    await this.settle();
    const [head, index] = await Promise.all([
      scope.move ? readHead(repo) : record.head.before,
      readIndex(
        repo,
        record.paths.filter((path) => path.index).map(({ path }) => path),
      ),
      ...record.facets.map(async (facet) => (facet.after = await FACETS[facet.kind].read(repo, facet.key))),
    ]);
    const disk = this.lookAtDisk();
    const moved = new Set(scope.move?.changes.map(({ path }) => path));
    await inSlices(record.paths, async (recorded) => {
      const { path, file } = recorded;
      if (file && file.before.kind !== 'untouched') {
        const stat = disk.stat(path);
        file.after = signature(stat) === this.signatures.get(path) ? file.before : await describeFile(disk, path, stat);
      }
      if (recorded.index) recorded.index.after = index.get(path) ?? [];
      // At a moved path, a part that is left out would follow HEAD.
      if (moved.has(path)) return;
      if (file?.after && sameFile(file.before, file.after)) delete recorded.file;
      if (isDeepStrictEqual(recorded.index?.before, recorded.index?.after)) delete recorded.index;
    });
    if (!sameHead(record.head.after, head)) record.head.after = head;
    record.paths = record.paths.filter(({ file, index }) => file ?? index);
    record.facets = record.facets.filter(({ before, after }) => !isDeepStrictEqual(before, after));
    if (sameHead(record.head.before, head) && !record.paths.length && !record.facets.length) {
      await this.discard();
      return false;
    }
    record.state = 'done';
    await writeRecord(repo, entry);
    await releaseIndex(repo, entry.id);
    return true;
  }

  async discard(): Promise<void> {
    await removeEntry(this.repo, this.entry.id);
    if (this.scope.pins?.length || this.scope.facets?.length) await sweepPins(this.repo);
  }
}
