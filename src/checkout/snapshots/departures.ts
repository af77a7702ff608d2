// The first half of judging: which versions have left their place? Most saves end here, without a start of git.
import { likelyBlobIds } from '../../git/history/blob-ids';
import type { Repository } from '../../git/run/repository';
import { inSlices } from '../../system/slices';
import { readBlobs, sizesHere } from '../store/git-holders';
import { type Line, Text } from '../store/text';
import {
  contentKey,
  hasText,
  indexedWorkOf,
  type KeptFile,
  type KeptPath,
  type LeftOut,
  type Moment,
  sameWork,
  stagedOf,
  stagesOf,
} from './moment';
import type { MomentList } from './moment-list';
import type { Observation } from './observer';
import type { Store } from './store';

/** Less than this is a small edit, even if it is all that the file had. */
const SUBSTANTIAL = { lines: 3, bytes: 120 };
const MOST_TYPED_LINES = 200;
const MOST_BASE_BYTES = 64 * 2 ** 20;

/** A version that is no longer where a snapshot saw it. */
export interface Departure {
  path: string;
  snapshot: string;
  kept: KeptPath;
  file: KeptFile;
  /** It was the staged version, not the file. */
  isStaged?: boolean;
  /** The blobs that it was made from. */
  bases: string[];
  /** What stands in its place, unless that is nothing or a version from git. */
  successor?: { blobs: string[]; isOlderSnapshot: boolean };
}

export interface Departures {
  /** Only a search can tell whether these are lost. */
  suspects: Departure[];
  /** For the other edits that took lines away, how many. */
  dropped: Map<string, number>;
}

export function isSubstantial(lines: Line[]): boolean {
  return lines.length >= SUBSTANTIAL.lines || lines.reduce((sum, { bytes }) => sum + bytes, 0) >= SUBSTANTIAL.bytes;
}

export const isMost = (some: unknown[], all: unknown[]): boolean => 2 * some.length > all.length;

export function hasMostTyped({ typed = [] }: KeptPath, lines: Line[]): boolean {
  const keys = new Set(typed.length ? lines.map(({ key }) => key) : []);
  return isMost(
    typed.filter((key) => keys.has(key)),
    typed,
  );
}

export function departureOf(
  path: string,
  { id: snapshot, header }: Pick<Moment, 'id' | 'header'>,
  kept: KeptPath,
  now?: KeptPath,
): Departure {
  const work = indexedWorkOf(kept, header);
  const isStillStaged = kept.status !== 'as-staged' && stagesOf(now).some(({ oid }) => oid === work?.oid);
  const stages = stagesOf(kept).filter((stage) => stage !== work || isStillStaged);
  const bases = [...(kept.base ? [kept.base] : []), ...stages.map(({ oid }) => oid)];
  return { path, snapshot, kept, file: kept.file, bases };
}

interface Surroundings {
  repo: Repository;
  store: Store;
  moments: MomentList;
  isByHand: (path: string) => boolean;
}

interface Rewrite {
  departure: Departure;
  before: Text;
  /** The lines that the new version lacks. */
  gone: Line[];
}

/** Compares a look with the last moment. On the way it notes in the look who wrote what, and what is out of sight. */
export class DepartureFinder {
  private readonly found: Departures = { suspects: [], dropped: new Map() };
  private readonly rewrites: Rewrite[] = [];

  constructor(
    private readonly around: Surroundings,
    private readonly before: Moment,
    /** The id under which the work of `before` is listed. */
    private readonly snapshot: string,
    private readonly after: Observation,
  ) {}

  async find(): Promise<Departures> {
    const { before, after } = this;
    await inSlices(before.work, ([path, old]) =>
      sameWork(old, after.work.get(path)) ? undefined : this.compare(path, old, after.work.get(path)),
    );
    await inSlices(before.left, ([path, { keptIn }]) => (keptIn ? this.followHidden(path, keptIn) : undefined));
    await this.noteArrivals();
    await this.sortRewrites();
    return this.found;
  }

  private async compare(path: string, old: KeptPath, now: KeptPath | undefined): Promise<void> {
    const departure = departureOf(path, { id: this.snapshot, header: this.before.header }, old, now);
    if (contentKey(old.file) === contentKey(now?.file)) return;
    if (!hasText(old.file)) return now && this.noteTyping(path, now);
    if (this.hide(path, this.snapshot)) return;
    const isBackAtStaged = now?.status === 'as-staged' && stagedOf(old)?.oid === stagedOf(now)?.oid;
    if (!now || !hasText(now.file) || isBackAtStaged) this.found.suspects.push(departure);
    else await this.compareTexts(departure, now);
  }

  /** A file that is still on disk but no longer read is not lost. Its last version is judged when that changes. */
  private hide(path: string, keptIn: string): boolean {
    const { after } = this;
    const isRead = (after.work.get(path)?.file.kind ?? 'not-kept') !== 'not-kept';
    const reason: LeftOut['reason'] | undefined = isRead ? undefined : after.hiddenBy(path);
    if (reason) after.left.set(path, { ...after.left.get(path), reason, keptIn });
    return reason !== undefined;
  }

  private async followHidden(path: string, keptIn: string): Promise<void> {
    if (this.hide(path, keptIn)) return;
    const moment = await this.around.moments.find(keptIn);
    const old = moment?.work.get(path);
    const now = this.after.work.get(path);
    if (!moment || !old || !hasText(old.file) || contentKey(old.file) === contentKey(now?.file)) return;
    const departure = departureOf(path, moment, old, now);
    if (now && hasText(now.file)) await this.compareTexts(departure, now);
    else this.found.suspects.push(departure);
  }

  private async compareTexts(departure: Departure, now: KeptPath): Promise<void> {
    const { repo, store, isByHand } = this.around;
    const { path, kept: old } = departure;
    const [was, is] = [await store.readKept(old.file), await store.readKept(now.file)];
    if (!was || !is) return;
    now.rewrites = undefined;
    // As a log grows.
    if (!isByHand(path) && was.equals(is.subarray(0, was.length))) return;
    const [before, after] = [await Text.of(was), await Text.of(is)];
    const typed = isByHand(path) ? [...after.keys].filter((key) => !before.keys.has(key)) : [];
    now.typed = latest([...(old.typed ?? []).filter((key) => after.keys.has(key)), ...typed]);
    const gone = before.lines.filter((line) => !after.hasNearly(line));
    if (!gone.length) return;
    const blobs = await likelyBlobIds(repo, is);
    const isBackAtBase = blobs.some((oid) => departure.bases.includes(oid));
    if (isByHand(path) && !isSubstantial(gone) && !isBackAtBase) return void this.found.dropped.set(path, gone.length);
    if (!isByHand(path) && isMost(gone, before.lines)) now.rewrites = (old.rewrites ?? 0) + 1;
    const isOlderSnapshot = now.file.kind === 'file' && !this.after.unseen.has(now.file.sha256);
    this.rewrites.push({ departure: { ...departure, successor: { blobs, isOlderSnapshot } }, before, gone });
  }

  /** A rewrite is suspect if it took most of the file's own lines or of the typed ones, or may be an older version. */
  private async sortRewrites(): Promise<void> {
    const { repo } = this.around;
    const large = this.rewrites.filter(({ gone }) => isSubstantial(gone));
    const [known, bases] = await Promise.all([
      sizesHere(
        repo,
        this.rewrites.flatMap(({ departure }) => departure.successor?.blobs ?? []),
      ),
      readBlobs(
        repo,
        large.flatMap(({ departure }) => departure.bases),
        MOST_BASE_BYTES,
      ),
    ]);
    await inSlices(this.rewrites, async ({ departure, before, gone }) => {
      const { kept, successor } = departure;
      let isSuspect = successor?.blobs.some((oid) => known.has(oid)) || hasMostTyped(kept, gone);
      if (!isSuspect && isSubstantial(gone)) {
        const texts = await Promise.all(departure.bases.map((oid) => Text.of(bases.get(oid) ?? Buffer.alloc(0))));
        const own = new Set(before.linesAddedTo(texts).map(({ key }) => key));
        const goneOfOwn = gone.filter(({ key }) => own.has(key));
        isSuspect = isSubstantial(goneOfOwn) && (Boolean(successor?.isOlderSnapshot) || isMost(goneOfOwn, [...own]));
      }
      if (isSuspect) this.found.suspects.push(departure);
      else this.found.dropped.set(departure.path, gone.length);
    });
  }

  private async noteArrivals(): Promise<void> {
    await inSlices(this.after.work, ([path, now]) => {
      if (this.before.work.has(path)) return;
      now.since = Date.now();
      return this.noteTyping(path, now);
    });
  }

  /** For a file's first save. */
  private async noteTyping(path: string, now: KeptPath): Promise<void> {
    const { repo, store, isByHand } = this.around;
    const bytes = isByHand(path) && hasText(now.file) ? await store.readKept(now.file) : undefined;
    if (!bytes) return;
    const bases = await readBlobs(repo, now.base ? [now.base] : [], MOST_BASE_BYTES);
    const texts = await Promise.all(Array.from(bases.values(), (base) => Text.of(base)));
    now.typed = latest((await Text.of(bytes)).linesAddedTo(texts).map(({ key }) => key));
  }
}

function latest(keys: number[]): number[] | undefined {
  return keys.length ? [...new Set(keys)].slice(-MOST_TYPED_LINES) : undefined;
}
