import { isDeepStrictEqual } from 'node:util';
import { readConfig } from '../../git/config';
import { Disk } from '../../git/disk';
import { moveHead, sameHead, treeOf } from '../../git/head';
import { runPostCheckout } from '../../git/hooks';
import { refreshIndex } from '../../git/index-writes';
import { lingeringLock } from '../../git/locks';
import { objectSizes } from '../../git/objects';
import type { Repository } from '../../git/repository';
import { inSlices } from '../../git/slices';
import { diffTrees, SUBMODULE } from '../../git/trees';
import { notices } from '../notices';
import { problems, Refusal, refuse } from '../problems';
import type { Problem } from '../types';
import { applyWrites } from '../writes/apply';
import { combine } from '../writes/writes';
import { isIntact, storeCopies } from './copies';
import { FACETS } from './facets';
import { pinCommits } from './pins';
import { isUnfinished, type PathRecord, type Side } from './record';
import { type FacetStep, type HeadSurvey, surveyHead } from './replay-head';
import { listSteps, type PathSurvey, surveyFinished } from './replay-paths';
import { surveyUnfinished } from './replay-unfinished';
import { Saver } from './saver';
import { uncommittedBlobs } from './staged-blobs';
import { type Entry, writeRecord } from './store';
import { usingWorktree } from '../../git/scratch';
import { existsSync } from 'node:fs';

/** One undo or redo: from one side of a record to the other. The side that it leaves is saved first. */
export class Replay {
  private constructor(
    private readonly repo: Repository,
    private readonly entry: Entry,
    private readonly from: Side,
    private readonly to: Side,
    private readonly heads: HeadSurvey,
    private readonly paths: PathSurvey,
  ) {}

  /** Looks at the repository, and changes nothing. */
  static async survey(repo: Repository, entry: Entry, to: Side): Promise<Replay> {
    const { record } = entry;
    const from = to === 'before' ? 'after' : 'before';
    const heads = await surveyHead(repo, record, from, to);
    const halfWay = isUnfinished(record) && !heads.strayed;
    const start = halfWay ? record.head[from] : heads.head;
    const changes = sameHead(record.head.before, record.head.after)
      ? []
      : await diffTrees(repo, treeOf(repo, start), treeOf(repo, heads.destination));
    const steps = listSteps(record, changes, from, to);
    const { folder } = record;
    const files = !folder ? repo : existsSync(folder) ? usingWorktree(repo, folder) : { ...repo, root: folder };
    const paths = halfWay
      ? await surveyUnfinished(files, record, steps, !sameHead(heads.head, heads.destination))
      : await surveyFinished(files, steps);
    return new Replay(files, entry, from, to, heads, paths);
  }

  get affectedPaths(): string[] {
    return [...new Set([...this.paths.files.keys(), ...this.paths.index.keys()])];
  }

  get changesAnything(): boolean {
    return this.affectedPaths.length > 0 || this.heads.facets.length > 0 || this.movesHead;
  }

  /** Files that are not what the operation left, and that this saves before it overwrites them. */
  get savesLaterWork(): boolean {
    return [...this.paths.files.values()].some(({ unexpected }) => unexpected);
  }

  /** What only force goes past. */
  get objection(): Problem | undefined {
    const { movedOn, strayed, held } = this.heads;
    if (this.paths.edited.length) return problems.changedSince(this.paths.edited);
    if (movedOn.length || strayed)
      return problems.movedSince([...movedOn.map(({ key }) => key), ...(strayed ? ['HEAD'] : [])]);
    return held;
  }

  private get movesHead(): boolean {
    return !sameHead(this.heads.head, this.heads.destination);
  }

  /** Everything that can refuse, up to a durable record. No file of the user's has changed when this ends. */
  async prepare({ force }: { force: boolean }): Promise<Problem[]> {
    const lock = await lingeringLock(this.repo);
    // A killed git leaves its lock behind, and files alone can be put back without it.
    if (lock && (!isUnfinished(this.entry.record) || this.paths.index.size || this.movesHead))
      refuse(problems.locked(lock));
    const lost = await this.ensureContent();
    if (lost.length && !force) refuse(problems.copyLost(lost));
    for (const path of lost) for (const steps of [this.paths.files, this.paths.index]) steps.delete(path);
    await this.saveWhatIsThere().catch((error: unknown) => {
      throw new Refusal(problems.cannotSave(error));
    });
    return lost.length ? [notices.skippedLost(lost)] : [];
  }

  async apply({ runHook }: { runHook: boolean }): Promise<Problem[]> {
    const { repo, paths } = this;
    const { head, destination, facets, movedOn } = this.heads;
    const found = movedOn.length ? [notices.leftAlone(movedOn.map(({ key }) => key))] : [];
    const write = async (steps: FacetStep[]): Promise<void> => {
      for (const { facet, wanted, now } of steps) await FACETS[facet.kind].write(repo, facet.key, wanted, now);
    };
    // What is made comes first and what is removed last, so that nothing is missing in between.
    const isEarly = ({ facet, wanted }: FacetStep): boolean => wanted !== null && facet.kind !== 'submodule';
    await write(facets.filter(isEarly));
    const writes = combine(
      new Map(Array.from(paths.files, ([path, { wanted }]) => [path, { file: wanted }])),
      new Map(Array.from(paths.index, ([path, { wanted }]) => [path, { index: wanted }])),
    );
    await applyWrites(repo, writes, { onUnfiltered: (files) => files.length && found.push(notices.unfiltered(files)) });
    if (this.movesHead && (head.ref !== destination.ref || !head.ref)) await moveHead(repo, head, destination);
    await write(facets.filter((step) => !isEarly(step) && step.wanted !== null));
    await write(facets.filter(({ wanted }) => wanted === null).reverse());
    if (paths.index.size) await refreshIndex(repo);
    const hookOutput =
      runHook && this.movesHead && destination.commit
        ? await runPostCheckout(repo, head, destination, 'branch')
        : undefined;
    return hookOutput === undefined ? found : [...found, notices.hookFailed(hookOutput)];
  }

  /** Makes sure that what is to be written exists, and names the paths for which it does not. */
  private async ensureContent(): Promise<string[]> {
    const { repo, paths } = this;
    const { blobs } = this.entry.record;
    const lost: string[] = [];
    await inSlices(paths.files, async ([path, { wanted }]) => {
      if (wanted.kind === 'file' && !(await isIntact(repo, wanted))) lost.push(path);
    });
    const needed = [...paths.index]
      .filter(([, { implied }]) => !implied)
      .flatMap(([path, { wanted }]) =>
        wanted.filter(({ mode, intentToAdd }) => mode !== SUBMODULE && !intentToAdd).map(({ oid }) => ({ path, oid })),
      );
    // In a partial clone, asking would download; what was not saved there is the remote's to keep.
    const isPartial = needed.length > 0 && (await readConfig(repo)).isPartialClone;
    const present = isPartial
      ? new Map<string, number>()
      : await objectSizes(
          repo,
          needed.map(({ oid }) => oid),
        );
    const toStore = [];
    for (const { path, oid } of needed.filter(({ oid }) => !present.has(oid))) {
      const saved = blobs[oid];
      if (saved && (await isIntact(repo, saved))) toStore.push(saved);
      else if (saved || !isPartial) lost.push(path);
    }
    await storeCopies(repo, toStore);
    return lost;
  }

  private async saveWhatIsThere(): Promise<void> {
    const { repo, from, to, paths, heads } = this;
    const { id, record } = this.entry;
    const neverFinished = record.state === 'running';
    const recorded = new Map(record.paths.map((path) => [path.path, path]));
    const recordOf = (path: string): PathRecord =>
      recorded.get(path) ?? (recorded.set(path, { path }).get(path) as PathRecord);
    const pair = <State>(there: State, wanted: State): Record<Side, State> =>
      ({ [from]: there, [to]: wanted }) as Record<Side, State>;

    const disk = new Disk(repo.root, paths.files.keys());
    const saver = new Saver(repo, id);
    await inSlices(paths.files, async ([path, { expected, wanted, implied, unexpected }]) => {
      if (!unexpected && (implied || neverFinished || !expected)) return;
      const isSaved = expected?.kind === 'file' && expected.copy !== undefined;
      if (unexpected && isSaved) record.earlier.push({ path, file: expected });
      const there =
        unexpected || !expected || (expected.kind === 'file' && !isSaved) ? await saver.saveFile(disk, path) : expected;
      recordOf(path).file = pair(there, wanted);
    });
    const staged = [...paths.index].filter(
      ([, { now, expected, implied, unexpected }]) =>
        unexpected || (!neverFinished && (!implied || !isDeepStrictEqual(now, expected))),
    );
    for (const [path, { now, wanted }] of staged) recordOf(path).index = pair(now, wanted);
    await saver.saveBlobs(
      await uncommittedBlobs(repo, heads.head, new Map(staged.map(([path, { now }]) => [path, now]))),
      record.blobs,
    );
    await saver.flush();

    record.paths = [...recorded.values()];
    record.facets = record.facets.filter((facet) => !heads.movedOn.includes(facet));
    for (const { facet, now } of heads.facets) facet[from] = now;
    if (this.movesHead) record.head = pair(heads.head, heads.destination);
    if (!neverFinished) record.state = 'replaying';
    await pinCommits(repo, id, heads.pins);
    await writeRecord(repo, this.entry);
  }
}
