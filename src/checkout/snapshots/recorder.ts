import { configured, offline, type Repository } from '../../git/run/repository';
import type { TreeSettings } from '../../git/worktree/tree-settings';
import { problems, Refusal } from '../problems';
import type { OwnOperations } from '../store/held';
import type { AgentEvent, SnapshotLimits } from '../types/snapshots';
import { commandToBlame, unfinishedCommands } from './agent-commands';
import { ByHand } from './by-hand';
import { DepartureFinder } from './departures';
import { editorSettings } from './editor-settings';
import { type Last, readLast } from './last';
import { type Limits, limitsOf } from './limits';
import { Marks } from './marks';
import type { Moment, Work } from './moment';
import { MomentList } from './moment-list';
import { Observer } from './observer';
import { knowsTheTree, storeFolder } from './place';
import { recordLook } from './record-look';
import { SecondCopy } from './second-copy';
import { spareIgnoredByOthers } from './secrets';
import { Store } from './store';
import { findUnstaged } from './unstaged';
import { roomForPresent, Upkeep } from './upkeep';
import { reachVerdict, type Verdict } from './verdict';

/** Beyond this, git is quicker at looking everywhere. */
const MOST_FOLLOWED = 1000;
/** A look that finds a loss while git changes the index is taken again, this often. */
const RETAKES = 2;

export interface Occasion {
  /** The paths that a watcher reported. Without them the whole tree is looked at. */
  changed?: string[];
  label?: string;
  event?: AgentEvent;
  /** What has gone is marked, but raises no notice. */
  isQuiet?: boolean;
  /** As they are now, which spares a first look asking git. */
  treeSettings?: TreeSettings;
}

export interface Taken {
  moment: string;
  /** The moment since which the work has been as it is. None on a clean tree. */
  snapshot?: string;
  work: Work;
  /** Whether the moments or the marks are other than they were. */
  isNews: boolean;
}

export function asRefusal(error: unknown): Refusal {
  return error instanceof Refusal ? error : new Refusal(problems.cannotSnapshot(error));
}

/** Takes the snapshots of one working tree: look, judge, record, tidy up. */
export class Recorder {
  readonly repo: Repository;
  readonly store: Store;
  readonly moments: MomentList;
  readonly marks: Marks;
  readonly byHand: ByHand;
  readonly observer: Observer;
  readonly upkeep: Upkeep;
  readonly secondCopy: SecondCopy;
  private last?: Last;

  constructor(
    repo: Repository,
    readonly operations: OwnOperations,
    readonly givenLimits?: SnapshotLimits,
  ) {
    this.repo = configured(offline(repo), { isBackground: true });
    this.store = new Store(storeFolder(repo));
    this.moments = new MomentList(this.store);
    this.marks = new Marks(this.store);
    this.byHand = new ByHand(repo.root, this.store);
    this.observer = new Observer(this.repo, this.store);
    this.upkeep = new Upkeep(this.repo, this.store, this.moments, this.marks);
    this.secondCopy = new SecondCopy(repo.root, this.store);
  }

  /** Those that it was opened with, or else the editor's. */
  get limits(): Limits {
    return limitsOf(this.givenLimits ?? editorSettings(this.repo));
  }

  /** Whether git's own state has changed since the last look, or the store was cleared. Starts no process. */
  async isBehind(): Promise<boolean> {
    const { observer } = this;
    return (
      !observer.isCurrent || !knowsTheTree(this.repo) || (await observer.refs.stamp()) !== this.last?.present?.refs
    );
  }

  /** Rejects with a `Refusal`. */
  async take(occasion: Occasion = {}): Promise<Taken> {
    try {
      return await this.store.locked(() => this.takeLocked(occasion), { needsRoom: true });
    } catch (error) {
      this.observer.forget();
      throw asRefusal(error);
    }
  }

  /** Brings back the moments of a repository that stood here before, without looking at the tree. */
  async adopt(): Promise<void> {
    if (!this.limits.secondCopy || !this.secondCopy.findEarlier()) return;
    await this.store.locked(async () => {
      if (await this.secondCopy.adopt())
        await this.upkeep.run({ limits: this.limits, present: await this.readPresent() });
    });
  }

  async clear(): Promise<void> {
    await this.store.locked(() => this.upkeep.clear().then(() => this.secondCopy.remove()));
  }

  /** For when snapshots are off: the last moment ages like the others, and what goes from now on is no loss. */
  async rest(): Promise<void> {
    const { store, moments, limits } = this;
    await store.locked(async () => {
      if (store.text('present') !== undefined) {
        const history = await moments.history();
        const until = new Date().toISOString();
        const ended = history.slice(-1).map((last) => ({ ...last, header: { ...last.header, until } }));
        await moments.replace(history, [...history.slice(0, -1), ...ended]);
        store.remove('present');
      }
      await this.upkeep.run({ limits });
      await this.secondCopy.update(new Map(), limits, { hasRemoved: true });
      await this.secondCopy.expireAll();
    });
  }

  private async readPresent(): Promise<{ moment: Moment; snapshot: string | null } | undefined> {
    const { moment, snapshot } = await this.readLast();
    return moment && { moment, snapshot };
  }

  private async readLast(): Promise<Last> {
    const last = await readLast(this.store, this.moments, this.last?.moment);
    const isOwn = last.moment && last.moment === this.last?.moment;
    if (last.present && !isOwn) this.observer.forget();
    return last;
  }

  private async takeLocked(occasion: Occasion): Promise<Taken> {
    const { store, observer, operations, limits } = this;
    if (limits.secondCopy) await this.secondCopy.adopt().catch(() => false);
    const hasLeftovers = store.names('drafts').length > 0;
    const written = store.written;
    // Before each look, so that an operation during it still counts for the next.
    let journal = operations.position(store.read('present')?.journal);
    if (!this.last) await observer.begin(limits, occasion.treeSettings);
    const last = await this.readLast();
    const { present, moment: before } = last;
    const baseline = { moment: before, refsStamp: present?.refs, limits, room: roomForPresent(limits, present) };
    let followed = occasion.changed && occasion.changed.length <= MOST_FOLLOWED ? new Set(occasion.changed) : undefined;

    for (let retakes = RETAKES; ; [followed, journal] = [undefined, operations.position(present?.journal)]) {
      const isQuiet = Boolean(occasion.isQuiet ?? operations.running()?.withoutUndo);
      const after = followed ? await observer.lookAt(followed, baseline) : await observer.lookEverywhere(baseline);
      if (!after) continue;
      let verdict: Verdict | undefined;
      if (before) {
        const snapshot = last.snapshot ?? before.id;
        const isByHand = this.byHand.matcher();
        const files = await new DepartureFinder({ ...this, isByHand }, before, snapshot, after).find();
        const unstaged = await findUnstaged(this.repo, before, snapshot, after);
        const departures = { ...files, suspects: [...unstaged, ...files.suspects] };
        // The other half of a rename, or the rest of a reset, may not have been reported yet.
        if (followed && departures.suspects.length) continue;
        const removed = await operations.removedSince(present?.journal, before.header.time);
        verdict = await reachVerdict(this, {
          before,
          snapshot,
          after,
          departures,
          removed,
          isByHand,
          isQuiet,
          command: commandToBlame(present),
        });
        if (verdict.hasLoss && !observer.isCurrent && retakes-- > 0) continue;
        const isAgentAtWork = unfinishedCommands(present).length > 0;
        await spareIgnoredByOthers(before, after, { isAgentAtWork, isByHand, ours: removed.paths });
      }
      const { label, event } = occasion;
      const look = { last, after, verdict, label, event, journal, limits, hasLeftovers, written };
      const { now, isNews } = await recordLook(this, look);
      this.last = now;
      observer.recorded();
      return { moment: now.moment.id, snapshot: now.snapshot ?? undefined, work: now.moment.work, isNews };
    }
  }
}
