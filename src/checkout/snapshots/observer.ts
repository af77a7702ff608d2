import type { Repository } from '../../git/run/repository';
import { loadRunner } from '../../git/run/runner';
import { isIgnoreFile } from '../../git/worktree/ignores';
import type { TreeSettings } from '../../git/worktree/tree-settings';
import { parentOf } from '../../system/paths';
import { filterInSlices, inSlices } from '../../system/slices';
import { afterWaitingTurns } from '../../system/turns';
import type { SkippedFiles } from '../types/snapshots';
import { Capture, type FileReading } from './capture';
import { fairShare } from './fair-share';
import { readIncoming, RefReader } from './kept-refs';
import type { Limits } from './limits';
import { emptyTables, type Header, type LeftOut, type Moment, type Tables } from './moment';
import { findOnceIgnored } from './once-ignored';
import type { Store } from './store';
import { isCovered, Survey } from './survey';
import { WatchedDisk } from './watched-disk';

/** Of the files that are skipped for one reason, so many are named to the user, */
const MOST_NAMED = 100;
/** and so many are listed one by one. Beyond that their folders are. */
const MOST_LISTED = 1000;

/** The tree as one look found it. It becomes a moment if it differs from the last. */
export interface Observation extends Tables {
  header: Header;
  refsStamp: string;
  rulesStamp: string;
  /** Contents that the store did not have before. */
  unseen: Set<string>;
  /** Whether git may have changed its index or HEAD since the look before. */
  hasGitActed: boolean;
  /** Why a file that may well be on disk is not in `work`. Undefined for one that is gone, or as committed. */
  hiddenBy(path: string): LeftOut['reason'] | undefined;
}

export interface Baseline {
  moment?: Moment;
  refsStamp?: string;
  limits: Limits;
  /** What the present work may take of the store. */
  room: number;
}

type Skip = [reason: SkippedFiles['reason'], files: string[], places: Tables['left']];

/** Looks at one working tree, and copies its work into the store. Needs the lock. */
export class Observer {
  readonly refs: RefReader;
  private survey?: Survey;
  private begun?: Promise<Survey>;
  private readings = new Map<string, FileReading>();
  private untracked?: { chosen: Set<string>; skips: Skip[]; limit: number };
  /** Since the last look that was recorded. */
  private pending = { unseen: new Set<string>(), hasGitActed: true };

  constructor(
    private readonly repo: Repository,
    private readonly store: Store,
  ) {
    this.refs = new RefReader(repo);
  }

  /** Whether git's own state is as at the last look. Starts no process, like the next. */
  get isCurrent(): boolean {
    return this.survey?.isCurrent ?? false;
  }

  /** Those of the paths at which a change can touch the work. */
  relevant(paths: Iterable<string>): Promise<string[]> {
    return filterInSlices(paths, this.survey?.concerns() ?? (() => true));
  }

  /** After a failure, or when another process has seen changes that may not have been reported here yet. */
  forget(): void {
    this.survey = undefined;
  }

  recorded(): void {
    this.pending = { unseen: new Set(), hasGitActed: false };
  }

  /** Has git start on the next look at everything, so that it works while the caller reads its baseline. */
  async begin({ keepIgnored }: Limits, settings?: TreeSettings): Promise<void> {
    await loadRunner();
    this.begun = Survey.read(this.repo, keepIgnored, { settings });
    this.begun.catch(() => undefined);
    await afterWaitingTurns();
  }

  async lookEverywhere(baseline: Baseline): Promise<Observation> {
    const { keepIgnored } = baseline.limits;
    const { begun } = this;
    this.begun = undefined;
    if (this.survey?.isCurrent && this.survey.keepsAlso(keepIgnored)) await this.survey.update(new Set(['']));
    else {
      this.pending.hasGitActed = true;
      this.survey = await (begun ?? Survey.read(this.repo, keepIgnored));
    }
    this.untracked = undefined;
    return (await this.look(this.survey, baseline, await readIncoming(this.repo))).observation;
  }

  /** Asks git only about the `changed` paths. Undefined where only a look at everything can be trusted. */
  async lookAt(changed: Set<string>, baseline: Baseline): Promise<Observation | undefined> {
    const { survey } = this;
    if (!survey?.isCurrent || !baseline.moment || !survey.keepsAlso(baseline.limits.keepIgnored)) return undefined;
    if ([...changed].some((path) => !path || isIgnoreFile(path))) return undefined;
    const asked = new Set([...changed].filter((path) => !survey.expectsEdits(path)));
    await survey.update(asked);
    if ([...asked].some((path) => survey.mayBeMisspelt(path))) return undefined;
    if (asked.size) this.untracked = undefined;
    const { observation, editedBack } = await this.look(survey, baseline, baseline.moment.header.incoming);
    return editedBack.some((path) => !asked.has(path)) || !survey.isCurrent ? undefined : observation;
  }

  private async look(
    survey: Survey,
    { moment, refsStamp: knownRefs, limits, room }: Baseline,
    incoming: string[] | undefined,
  ): Promise<{ observation: Observation; editedBack: string[] }> {
    const { repo, store } = this;
    const time = new Date().toISOString();
    if (this.untracked?.limit !== limits.files) this.untracked = await this.chooseUntracked(survey, moment, limits);
    const capture = new Capture({
      repo,
      store,
      most: { fileBytes: limits.fileBytes, bytes: room },
      earlier: moment?.work ?? new Map<never, never>(),
      earlierReadings: this.readings,
    });
    await capture.run(survey.tracked, this.untracked.chosen, survey.optedIn);
    this.readings = capture.readings;
    for (const sha256 of capture.unseen) this.pending.unseen.add(sha256);
    // After the files: a stash is listed before its changes leave the tree.
    const refsStamp = await this.refs.stamp();
    const refs = moment && refsStamp === knownRefs ? moment.refs : await this.refs.read();

    const { left, skipped } = emptyTables();
    await inSlices(survey.ignored, (path) => void left.set(path, { reason: 'ignored' }));
    const reasons = new Map<string, LeftOut['reason']>();
    for (const [reason, files, places] of [...this.untracked.skips, ...groupByReason(capture.skipped)]) {
      if (places.size) skipped.set(reason, { count: files.length, paths: files.slice(0, MOST_NAMED) });
      for (const [place, why] of places) left.set(place, why);
      await inSlices(files, (path) => void reasons.set(path, reason));
    }
    const disk = new WatchedDisk(repo.root);
    const hiddenBy = (path: string): LeftOut['reason'] | undefined => {
      if (reasons.has(path) || disk.isUnreadable(path)) return reasons.get(path) ?? 'unreadable';
      if (!disk.hasFile(path)) return undefined;
      if (isCovered(survey.ignored, path)) return 'ignored';
      if (isCovered(survey.repositories, path)) return 'repository';
      return survey.readsUntracked || survey.isIndexed(path) ? undefined : 'untracked-off';
    };
    const header = { time, head: survey.head, incoming };
    const tables = { work: capture.work, left, skipped, refs };
    const stamps = { refsStamp, rulesStamp: survey.rulesStamp };
    return { observation: { header, ...tables, ...stamps, ...this.pending, hiddenBy }, editedBack: capture.editedBack };
  }

  private async chooseUntracked(
    survey: Survey,
    last: Moment | undefined,
    { files: limit }: Limits,
  ): Promise<NonNullable<Observer['untracked']>> {
    const withheld = await findOnceIgnored(this.repo, survey, last);
    const allowed = await filterInSlices(survey.untracked, (path) => !withheld.files.has(path));
    const chosen = new Set(await fairShare(allowed, limit));
    const pastLimit = await filterInSlices(allowed, (path) => !chosen.has(path));
    const skips: Skip[] = [
      ['untracked-off', [], new Map(survey.readsUntracked ? [] : [['', { reason: 'untracked-off' }]])],
      skipOf('file-count', pastLimit, await placesOf(pastLimit)),
      ['once-ignored', [...withheld.files], withheld.places],
      skipOf('repository', [...survey.repositories]),
    ];
    return { chosen, skips, limit };
  }
}

/** Many thousands of files are listed by their folders. */
async function placesOf(files: string[]): Promise<string[]> {
  if (files.length <= MOST_LISTED) return files;
  const folders = new Set<string>();
  await inSlices(files, (place) => void folders.add(parentOf(place.replace(/\/$/, '')).replace(/.$/s, '$&/')));
  return placesOf([...folders]);
}

function skipOf(reason: SkippedFiles['reason'], files: string[], places = files): Skip {
  const left = { reason };
  return [reason, files, new Map(Array.from(places, (place) => [place, left]))];
}

function groupByReason(skipped: Map<string, SkippedFiles['reason']>): Skip[] {
  const filesWith = (reason: string): string[] => [...skipped.keys()].filter((path) => skipped.get(path) === reason);
  return Array.from(new Set(skipped.values()), (reason) => skipOf(reason, filesWith(reason)));
}
