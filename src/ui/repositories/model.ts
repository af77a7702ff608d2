import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import type { ParkedSet } from '../../checkout';
import { entriesFolder, entryIds, journalFolder, namesIn } from '../../checkout/journal/store';
import { pathBelow, realPath } from '../../checkout/request-paths';
import type { Service } from '../../checkout/service';
import { BRANCHES, branchName, type Head, readHead } from '../../git/head';
import { readRefDetails, type RefDetails } from '../../git/ref-details';
import { recentNames } from '../../git/reflog';
import { listRefNames } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { patternFile, readSparse, type SparseSettings } from '../../git/sparse';
import { RefStamp, stampOf } from '../../git/stamps';
import { Favourites } from './favourites';
import type { GitRepository } from './git-extension';
import { RefList } from './ref-list';
import { readRebaseFile } from '../../git/state-files';

export type ChangeKind = 'refs' | 'conflicts' | 'history';

const QUIET_PERIOD = 250;
const MOST_RECENT = 8;

/** What the UI knows of one repository. Git runs only when the files behind that knowledge have changed. */
export class RepositoryModel implements vscode.Disposable {
  readonly repo: Repository;
  readonly name: string;
  readonly favourites: Favourites;
  head: Head = {};
  refs = RefList.EMPTY;
  /** Branches last visited, the latest first, without the current one. */
  recent: string[] = [];
  parked: ParkedSet[] = [];
  sparse: SparseSettings | undefined;
  /** What is being rebased. HEAD is detached then, which is no cause for a warning. */
  rebasing: string | undefined;
  isLoaded = false;
  /** While one of our own writes runs, a change of HEAD is no news. */
  writesRunning = 0;

  /** Kept over a change of refs until they are read again, so that a row is not drawn bare and then replaced. */
  private readonly details = new Map<string, RefDetails>();
  private currentDetails = new Set<string>();
  private stamps = { refs: '', state: '', conflicts: '', history: '' };
  private refreshing: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private readonly refStamp: RefStamp;
  private readonly disposables: vscode.Disposable[];

  constructor(
    readonly service: Service,
    readonly builtIn: GitRepository,
    storage: vscode.Memento,
    private readonly announce: (kinds: ChangeKind[]) => void,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.repo = service.repo;
    this.name = basename(builtIn.rootUri.fsPath);
    this.favourites = new Favourites(storage, this.repo.commonDir);
    this.refStamp = new RefStamp(this.repo);
    const later = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.writesRunning || void this.refresh(), QUIET_PERIOD);
    };
    // The built-in Git does not notice a branch that is made or deleted in a terminal, and rests while the window has no focus.
    const watch = (folder: string, pattern: string): vscode.Disposable[] => {
      const watcher = vscode.workspace.createFileSystemWatcher(
        new vscode.RelativePattern(vscode.Uri.file(folder), pattern),
      );
      return [watcher, watcher.onDidChange(later), watcher.onDidCreate(later), watcher.onDidDelete(later)];
    };
    const { gitDir, commonDir } = this.repo;
    this.disposables = [
      builtIn.state.onDidChange(later),
      ...[...new Set([gitDir, commonDir])].flatMap((folder) => watch(folder, '*')),
      ...watch(join(commonDir, 'refs'), '**'),
      ...watch(join(commonDir, 'reftable'), '*'),
    ];
  }

  get uri(): vscode.Uri {
    return this.builtIn.rootUri;
  }

  get isDetached(): boolean {
    return this.isLoaded && !this.head.ref && this.rebasing === undefined;
  }

  get hasConflicts(): boolean {
    return this.builtIn.state.mergeChanges.length > 0;
  }

  get hasHistory(): boolean {
    return entryIds(this.repo).next().value !== undefined;
  }

  uriOf(path: string): vscode.Uri {
    return vscode.Uri.joinPath(this.uri, path);
  }

  /** Git's path for a file, also when the folder was opened through a symbolic link. */
  pathOf({ scheme, fsPath }: vscode.Uri): string | undefined {
    if (scheme !== 'file') return undefined;
    const { root } = this.repo;
    return pathBelow(root, join(realPath(dirname(fsPath)), basename(fsPath))) ?? pathBelow(root, realPath(fsPath));
  }

  detailsOf(ref: string): RefDetails | undefined {
    return this.details.get(ref);
  }

  async loadDetails(refs: string[]): Promise<void> {
    const current = this.currentDetails;
    const missing = [...new Set(refs)].filter((ref) => !current.has(ref));
    for (const found of await readRefDetails(this.repo, missing)) {
      if (!this.currentDetails.has(found.ref)) this.details.set(found.ref, found);
      current.add(found.ref);
    }
  }

  async setFavourite(ref: string, isFavourite: boolean): Promise<void> {
    await this.favourites.set(ref, isFavourite);
    this.announce(['refs']);
  }

  /** Cheap when nothing has changed. Never rejects. */
  refresh({ force = false } = {}): Promise<void> {
    clearTimeout(this.timer);
    return (this.refreshing = this.refreshing
      .then(() => this.reload(force))
      .catch((error: unknown) => this.log.error(error as Error)));
  }

  private async reload(force: boolean): Promise<void> {
    const old = force ? undefined : this.stamps;
    const stamps = await this.readStamps();
    const kinds: ChangeKind[] = [];
    if (stamps.refs !== old?.refs || stamps.state !== old.state) {
      const { repo } = this;
      const [refs, head, visited, parked, sparse] = await Promise.all([
        stamps.refs === old?.refs ? this.refs : listRefNames(repo).then((names) => RefList.of(names)),
        readHead(repo),
        recentNames(repo),
        this.service.parked(),
        readSparse(repo),
      ]);
      const recent = visited
        .map((name) => BRANCHES + name)
        .filter((ref) => ref !== head.ref && refs.has(ref))
        .slice(0, MOST_RECENT);
      const rebased = readRebaseFile(repo.gitDir, 'head-name');
      const rebasing = rebased && (rebased.startsWith(BRANCHES) ? branchName(rebased) : 'HEAD');
      Object.assign(this, { refs, head, rebasing, recent, parked, sparse, isLoaded: true, currentDetails: new Set() });
      kinds.push('refs');
    }
    if (stamps.conflicts !== old?.conflicts) kinds.push('conflicts');
    if (stamps.history !== old?.history) kinds.push('history');
    this.stamps = stamps;
    if (kinds.length) this.announce(kinds);
  }

  private async readStamps(): Promise<RepositoryModel['stamps']> {
    const { repo } = this;
    const { gitDir, commonDir } = repo;
    const linked = namesIn(join(commonDir, 'worktrees')).map((name) => join(commonDir, 'worktrees', name, 'HEAD'));
    const own = [
      'HEAD',
      'config.worktree',
      'rebase-merge',
      'rebase-apply',
      join('logs', 'HEAD'),
      join('reftable', 'tables.list'),
    ].map((name) => join(gitDir, name));
    const shared = ['HEAD', 'config', join('logs', 'refs', 'stash')].map((name) => join(commonDir, name));
    const state = stampOf(...own, ...shared, ...linked, patternFile(repo));
    const conflicted = this.builtIn.state.mergeChanges.map(({ uri }) => uri.path);
    return {
      refs: await this.refStamp.read(),
      state,
      conflicts: conflicted.length ? `${state} ${conflicted.join()}` : '',
      // Every write announces itself in `writers`.
      history: stampOf(entriesFolder(repo), journalFolder(repo, 'writers')),
    };
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.service.dispose();
    vscode.Disposable.from(...this.disposables).dispose();
  }
}
