// The second half of judging: is a version that left its place held anywhere, and if not, is that a loss or an edit?
import { likelyBlobIds } from '../../git/history/blob-ids';
import { changesOf, type CommitLink } from '../../git/history/recent-commits';
import { isConflict } from '../../git/index/entries';
import type { Repository } from '../../git/run/repository';
import { inSlices } from '../../system/slices';
import { type Finding, findHeld, type Holder, type RemovedWork, type Sought } from '../store/held';
import { type Line, Text } from '../store/text';
import { type Departure, departureOf, hasMostTyped, isMost, isSubstantial } from './departures';
import { type CommitTraffic, stashesOf } from './kept-refs';
import type { Marked } from './marks';
import { contentKey, hasText, type Header, type Moment, stagedOf, stagesOf, type Tables } from './moment';
import type { MomentList } from './moment-list';
import type { Store } from './store';

/** A file that a program replaces so often in a row is that program's output. */
const MOST_MARKED_REWRITES = 10;

/**
 * `wiped`: gone, emptied, or set back to a version from git. `reverted`: set back to an earlier snapshot's.
 * `untyped`: most of what the user typed is gone. `replaced`: most of its own text is.
 * `trimmed`: it moved or was committed, less some lines. `unkept`: the commit or stash that held it is gone.
 */
export type LossKind = 'wiped' | 'reverted' | 'untyped' | 'replaced' | 'trimmed' | 'unkept';

export interface Judgement {
  departure: Departure;
  finding: Finding;
  /** Absent for what is held, or was merely edited. */
  loss?: LossKind;
}

export interface Evidence {
  before: Moment;
  after: Tables & { header: Header };
  commits: CommitTraffic;
  /** By our own operations since `before`. */
  removed: RemovedWork;
}

function kindOfLoss(
  { kept, successor, isStaged }: Departure,
  finding: Finding,
  isMerging: boolean,
): LossKind | undefined {
  const { isHeld, own, missing, olderBlobs, heir } = finding;
  // With no line of its own, that is what git made of the two sides.
  if (isHeld || (!own.length && (isMerging || (!isStaged && isConflict(stagesOf(kept)))))) return undefined;
  if (!successor || successor.blobs.some((oid) => olderBlobs.has(oid) || oid === kept.base))
    return heir && !isMost(missing, own) ? 'trimmed' : 'wiped';
  if (hasMostTyped(kept, missing)) return 'untyped';
  if (!isSubstantial(missing) || (kept.rewrites ?? 0) >= MOST_MARKED_REWRITES) return undefined;
  return successor.isOlderSnapshot ? 'reverted' : isMost(missing, own) ? 'replaced' : undefined;
}

/** A rebase or a squash reworks lines, so of a commit only the loss of most of them counts. */
const isMostlyGone = ({ isHeld, own, missing }: Finding): boolean => !isHeld && (!own.length || isMost(missing, own));

const hasMostOf = ({ keys }: Text, lines: Line[]): boolean =>
  isMost(
    lines.filter(({ key }) => keys.has(key)),
    lines,
  );

export class Judge {
  constructor(
    private readonly repo: Repository,
    private readonly store: Store,
    private readonly moments: MomentList,
    private readonly evidence: Evidence,
  ) {}

  async departures(suspects: Departure[]): Promise<Judgement[]> {
    const isMerging = this.evidence.before.header.incoming !== undefined;
    return (await this.search(suspects)).map((one) => ({
      ...one,
      loss: kindOfLoss(one.departure, one.finding, isMerging),
    }));
  }

  /** The versions that were safe in a commit or a stash that has now gone. Its successor may have them under another name. */
  async unkept(): Promise<{ lost: Judgement[]; renamed: Departure[] }> {
    const { vanished, arrived } = this.evidence.commits;
    if (!vanished.length) return { lost: [], renamed: [] };
    const [old, fresh] = await Promise.all([blobsWrittenBy(this.repo, vanished), blobsWrittenBy(this.repo, arrived)]);
    const isCarriedOver = (path: string): boolean =>
      Boolean(old.get(path)?.every((oid) => fresh.get(path)?.includes(oid)));
    const isVanished = new Set(vanished.map(({ id }) => id));
    const watched = (await this.moments.history()).flatMap(({ header: { head, intoGit = [] } }) =>
      intoGit.filter(([path]) => (old.has(path) ? !isCarriedOver(path) : isVanished.has(head.commit ?? ''))),
    );
    const judged = await this.search(
      await this.versionsAt([...new Map(watched.map((one) => [one.join(), one])).values()]),
    );
    const renamed = judged
      .filter(
        ({ departure, finding }) =>
          arrived.length && finding.isInGit && !isMostlyGone(finding) && !fresh.has(departure.path),
      )
      .map(({ departure }) => departure);
    return {
      lost: judged.some(({ finding }) => isMostlyGone(finding)) ? await this.lostWithCommits(judged) : [],
      renamed,
    };
  }

  private async lostWithCommits(versions: Judgement[]): Promise<Judgement[]> {
    const { vanished, made } = this.evidence.commits;
    const gone = (await this.search(await this.joinSuccessive(versions))).filter(({ finding }) =>
      isMostlyGone(finding),
    );
    // What these commits lacked too went in an earlier step, and was judged then.
    const earlier = await this.search(
      gone.map(({ departure }) => departure),
      [...made, ...vanished],
    );
    const held = new Set(earlier.flatMap(({ departure, finding }) => (isMostlyGone(finding) ? [] : departure)));
    return gone.filter(({ departure }) => held.has(departure)).map((one) => ({ ...one, loss: 'unkept' }));
  }

  async isAnyGone(sought: Sought[]): Promise<boolean> {
    return (await this.find(sought)).some(isMostlyGone);
  }

  /** Those of the marked versions that a commit or a stash has brought back. */
  async keptAgain(marked: Marked[]): Promise<Departure[]> {
    const touched = await pathsChangedBy(this.repo, marked.length ? this.evidence.commits.arrived : []);
    const judged = await this.search(await this.markedFiles(marked.filter(({ path }) => touched.has(path))), []);
    return judged.filter(({ finding }) => finding.isHeld && finding.isInGit).map(({ departure }) => departure);
  }

  /** Those of the marked versions that are back, although touched up before a look could find them whole. */
  async heldAgain(marked: Marked[]): Promise<Departure[]> {
    const judged = await this.search(await this.markedFiles(marked));
    return judged.filter(({ finding }) => finding.isHeld).map(({ departure }) => departure);
  }

  /** Without those of which the staged version went: that their file is held says nothing of it. */
  private async markedFiles(marked: Marked[]): Promise<Departure[]> {
    const lost = new Map(marked.map(({ path, snapshot, content }) => [`${snapshot} ${path}`, content]));
    const versions = await this.versionsAt(marked.map(({ path, snapshot }) => [path, snapshot]));
    return versions.filter(({ path, snapshot, file }) =>
      [undefined, contentKey(file)].includes(lost.get(`${snapshot} ${path}`)),
    );
  }

  private async versionsAt(places: [path: string, snapshot: string][]): Promise<Departure[]> {
    const versions: Departure[] = [];
    let moment: Moment | undefined;
    for (const [path, snapshot] of places) {
      if (moment?.id !== snapshot) moment = await this.moments.find(snapshot);
      const kept = moment?.work.get(path);
      if (moment && kept && hasText(kept.file)) versions.push(departureOf(path, moment, kept));
    }
    return versions;
  }

  /**
   * Where a committed version is gone and the next was made from it, the later one stands for both. Not so if the earlier
   * was taken out from under a later one that stays.
   */
  private async joinSuccessive(versions: Judgement[]): Promise<Departure[]> {
    const byBlob = new Map<string, { joined: Departure; missing: Line[] }>();
    const standing = new Set<Departure>();
    await inSlices(versions, async ({ departure: version, finding }) => {
      const earlier = byBlob.get(`${version.kept.base} ${version.path}`);
      const isGone = isMostlyGone(finding);
      const bytes = isGone || earlier ? await this.store.readKept(version.file) : undefined;
      const isTakenOut = earlier && bytes && !isGone && hasMostOf(await Text.of(bytes), earlier.missing);
      const joins = earlier && !isTakenOut && standing.delete(earlier.joined);
      const joined = joins ? { ...version, bases: earlier.joined.bases } : version;
      standing.add(joined);
      for (const oid of isGone && bytes ? await likelyBlobIds(this.repo, bytes) : [])
        byBlob.set(`${oid} ${version.path}`, { joined, missing: finding.missing });
    });
    return [...standing];
  }

  private async search(departures: Departure[], made?: CommitLink[]): Promise<Judgement[]> {
    if (!departures.length) return [];
    const sought = departures.map(({ path, file, bases, kept, isStaged }) => ({
      path,
      bases,
      read: () => this.store.readKept(file),
      oid: isStaged || kept.status === 'as-staged' ? stagedOf(kept)?.oid : undefined,
    }));
    const findings = await this.find(sought, made);
    return departures.map((departure, at) => ({ departure, finding: findings[at] as Finding }));
  }

  /** In the commits that count as just `made`, a similar line will do. */
  private async find(sought: Sought[], made = this.evidence.commits.made): Promise<Finding[]> {
    const { before, after, removed } = this.evidence;
    const kept = [...stashesOf(after), ...(before.header.incoming ?? []), ...removed.commits];
    const among = (some: Sought[], holders: Holder[]): Promise<Finding[]> =>
      findHeld(this.repo, some, holders, { kept, made });
    const inTree = await this.holdersInTree();
    const findings = await among(sought, [...inTree, ...removed.holders]);
    const unstaged = removed.left.filter(
      ({ path, oid }) => !stagesOf(after.work.get(path)).some((one) => one.oid === oid),
    );
    if (!removed.holders.length || !unstaged.length) return findings;
    // Text that our operation merged into another version was not removed by it, so its saved copy is no excuse.
    const outcomes = await among(sought, unstaged);
    const merged = sought.filter((_, at) => outcomes[at]?.isHeld && !outcomes[at].isInGit);
    const unexcused = new Map((await among(merged, inTree)).map((finding, at) => [merged[at], finding]));
    return sought.map((one, at) => unexcused.get(one) ?? (findings[at] as Finding));
  }

  private async holdersInTree(): Promise<Holder[]> {
    const { before, after } = this.evidence;
    const holders: Holder[] = [];
    await inSlices(after.work, ([path, now]) => {
      const old = before.work.get(path);
      const { file } = now;
      const isNew = contentKey(file) !== contentKey(old?.file);
      const digest = file.kind === 'file' ? { sha256: file.sha256, size: file.size } : {};
      if (hasText(file)) holders.push({ path, place: 'tree', isNew, ...digest, read: () => this.store.readKept(file) });
      const { oid, content } = stagedOf(now) ?? {};
      if (!content) return;
      const read = (): Promise<Buffer | undefined> => this.store.readObject(content);
      holders.push({ path, place: 'tree', isNew: oid !== stagedOf(old)?.oid, oid, ...content, read });
    });
    return holders;
  }
}

/** By path. A deletion is undefined. */
async function blobsWrittenBy(repo: Repository, commits: CommitLink[]): Promise<Map<string, (string | undefined)[]>> {
  const blobs = new Map<string, (string | undefined)[]>();
  for await (const { path, to } of changesOf(repo, commits))
    if (!blobs.get(path)?.push(to?.oid)) blobs.set(path, [to?.oid]);
  return blobs;
}

export async function pathsChangedBy(repo: Repository, commits: CommitLink[]): Promise<Set<string>> {
  return new Set((await blobsWrittenBy(repo, commits)).keys());
}
