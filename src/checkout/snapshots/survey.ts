import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Head } from '../../git/refs/head';
import { asStaged } from '../../git/index/entries';
import { IndexStats, mayHideEdits, visitTracked } from '../../git/index/index-stats';
import { ancestorsOf, foldersOf, isWithin, parentOf } from '../../system/paths';
import { coveringPathspecs } from '../../git/run/path-arguments';
import { configured, type Repository } from '../../git/run/repository';
import { filterInSlices, inSlices } from '../../system/slices';
import { stampOf } from '../../git/refs/stamps';
import { readTreeSettings, type TreeSettings } from '../../git/worktree/tree-settings';
import { readStatus, type Status, type TrackedStatus, withoutFilters } from '../../git/worktree/status';
import { isRegularFile, SUBMODULE } from '../../git/history/trees';
import { hasGitSegment } from '../request-paths';
import { type KeptIgnored, keptIgnoredOf } from './kept-ignored';
import { isHomeFolder } from './place';
import { PlainSaves } from './plain-saves';
import { SMALL } from './store';
import { WatchedDisk } from './watched-disk';
import { readConversions } from '../../git/worktree/attributes';

export interface Candidate extends TrackedStatus {
  /** Git's word on the file is not final: a flag hides its edits, or a filter that we do not run decides. */
  doubt?: 'hidden' | 'filtered';
}

/** Whether `path` is one of these, or lies in one. Folders end in a slash. */
export function isCovered(listed: ReadonlySet<string>, path: string): boolean {
  return listed.size > 0 && (listed.has(path) || ancestorsOf(path).some((folder) => listed.has(`${folder}/`)));
}

const userFolder = (): string => join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git');

/** Finds the nested repository or git folder that a path is in. Remembers folders, so make one for each look. */
class Borders {
  private readonly owners = new Map<string, string | undefined>([['', undefined]]);

  constructor(private readonly disk: WatchedDisk) {}

  around(folder: string): string | undefined {
    if (!this.owners.has(folder)) {
      const has = (name: string): boolean => existsSync(this.disk.locate(`${folder}/${name}`));
      // Git lists the files of a bare repository, and of its own folder if that has another name, as untracked.
      const isBorder = (): boolean => has('.git') || (has('HEAD') && has('objects') && has('refs'));
      this.owners.set(folder, this.around(parentOf(folder)) ?? (isBorder() ? folder : undefined));
    }
    return this.owners.get(folder);
  }
}

/**
 * Where git sees uncommitted work. It holds for as long as the index, HEAD and the rules do, and meanwhile is brought
 * up to date for single paths.
 */
export class Survey {
  head: Head = {};
  readonly tracked = new Map<string, Candidate>();
  readonly untracked = new Set<string>();
  /** Folders end in a slash. */
  readonly ignored = new Set<string>();
  /** The ignored files that count as untracked, because the user asked for that. */
  readonly optedIn = new Set<string>();
  readonly keptIgnored: KeptIgnored;
  readonly repositories = new Set<string>();
  readonly readsUntracked: boolean;
  private readonly repo: Repository;
  /** Paths whose edits an index flag hides. */
  private readonly hidden = new Set<string>();
  /** The tracked files and their folders, only where untracked files are not read. */
  private readonly indexed = new Set<string>();
  private readonly plainSaves: PlainSaves;
  private stamp = '';

  private constructor(
    repo: Repository,
    private readonly settings: TreeSettings,
    private readonly keepIgnored: string[],
  ) {
    this.keptIgnored = keptIgnoredOf(settings, keepIgnored);
    this.repo = withoutFilters(repo, settings.filters);
    this.plainSaves = new PlainSaves(this.repo, settings, (path) => this.mayBeFiltered(path));
    this.readsUntracked = settings.showsUntracked && !isHomeFolder(repo.root);
  }

  static async read(
    repo: Repository,
    keepIgnored: string[],
    { within = [''], settings }: { within?: string[]; settings?: TreeSettings } = {},
  ): Promise<Survey> {
    const survey = new Survey(repo, settings ?? (await readTreeSettings(repo)), keepIgnored);
    survey.stamp = survey.readStamp();
    const paths = new Set(within);
    const [status] = await Promise.all([survey.askGit(survey.repo, paths), survey.readIndex()]);
    await survey.takeIn(status, paths);
    return survey;
  }

  /** Starts no process. */
  get isCurrent(): boolean {
    return this.stamp === this.readStamp();
  }

  /** Differs when the rules outside the working tree do. */
  get rulesStamp(): string {
    const stamps = [stampOf(...this.ruleFiles()), this.settings.keepIgnored, this.keepIgnored];
    return createHash('sha1').update(JSON.stringify(stamps)).digest('hex');
  }

  keepsAlso(keepIgnored: string[]): boolean {
    return JSON.stringify(keepIgnored) === JSON.stringify(this.keepIgnored);
  }

  /** Known only where untracked files are not read. */
  isIndexed(path: string): boolean {
    return this.indexed.has(path);
  }

  /** Where letter case does not count, a watcher spells a path as the disk does, and git may then find nothing there. */
  mayBeMisspelt(path: string): boolean {
    return this.settings.ignoresCase && !this.tracked.has(path) && !this.untracked.has(path);
  }

  /** Whether a change at `path` can touch the work. Starts no process. */
  concerns(): (path: string) => boolean {
    const disk = new WatchedDisk(this.repo.root);
    const borders = new Borders(disk);
    return (path) => {
      if (hasGitSegment(path)) return false;
      if (this.tracked.has(path) || this.untracked.has(path)) return true;
      if (!this.readsUntracked) return this.indexed.has(path) || this.mayBeMisspelt(path);
      if (this.keptIgnored.has(path)) return true;
      if (isCovered(this.ignored, path) || (this.ignored.has(`${path}/`) && !disk.hasFile(path))) return false;
      return borders.around(parentOf(path)) === undefined;
    };
  }

  /** Whether one more save of this file leaves git's word on it as it is, unless it restores the staged content. */
  expectsEdits(path: string): boolean {
    const candidate = this.tracked.get(path);
    const isWork = candidate ? candidate.differs && !candidate.doubt : this.untracked.has(path);
    return Boolean(isWork) && new WatchedDisk(this.repo.root).hasFile(path);
  }

  /** Brings everything at or below these paths up to date. */
  async update(paths: ReadonlySet<string>): Promise<void> {
    const borders = new Borders(new WatchedDisk(this.repo.root));
    const mayBePlain = (path: string): boolean =>
      !this.tracked.has(path) && !hasGitSegment(path) && borders.around(parentOf(path)) === undefined;
    const { edited, untracked } = await this.plainSaves.find([...paths].filter(mayBePlain));
    // On one thread, the time that a repeated look takes is what it costs, and the follower paces itself by that.
    const repo = paths.has('') ? configured(this.repo, { config: { 'core.preloadIndex': 'false' } }) : this.repo;
    const rest = new Set([...paths].filter((path) => !edited.has(path) && !untracked.includes(path)));
    if (rest.size) await this.takeIn(await this.askGit(repo, rest), rest);
    for (const [path, base] of edited)
      this.tracked.set(path, { base, index: asStaged(base), isStaged: false, differs: 'content' });
    if (this.readsUntracked) for (const path of untracked) this.untracked.add(path);
  }

  private async readIndex(): Promise<void> {
    if (this.readsUntracked && !(await mayHideEdits(this.repo))) return;
    await visitTracked(this.repo, (path, isHidden) => {
      if (isHidden) this.hidden.add(path);
      if (!this.readsUntracked) this.indexed.add(path);
    });
    for (const folder of foldersOf(this.indexed)) this.indexed.add(folder);
  }

  private askGit(repo: Repository, paths: ReadonlySet<string>): Promise<Status> {
    return readStatus(repo, coveringPathspecs(paths), this.readsUntracked);
  }

  private async takeIn(status: Status, paths: ReadonlySet<string>): Promise<void> {
    const isAsked = (path: string): boolean => paths.has('') || isWithin(paths, path);
    for (const known of [this.tracked, this.untracked, this.ignored, this.optedIn, this.repositories])
      await inSlices(known.keys(), (path) => void (isAsked(path) && known.delete(path)));

    this.head = status.head;
    const tracked = new Map<string, Candidate>(await filterInSlices(status.tracked, ([path]) => isAsked(path)));
    await this.doubtFiltered(tracked);
    await this.addHidden(tracked, await filterInSlices(this.hidden, isAsked));
    await inSlices(tracked, ([path, candidate]) => {
      if (candidate.isStaged || (candidate.differs && candidate.base?.mode !== SUBMODULE))
        this.tracked.set(path, candidate);
    });
    const disk = new WatchedDisk(this.repo.root);
    await inSlices(status.ignored, (path) => void this.ignored.add(path));
    const wanted = await this.keptIgnored.among(status.ignored, disk);
    for (const path of wanted) this.optedIn.add(path);
    const borders = new Borders(disk);
    await inSlices([...status.untracked, ...wanted], (path) => {
      const repository = borders.around(parentOf(path));
      if (repository !== undefined) this.repositories.add(`${repository}/`);
      else if (isAsked(path) && !hasGitSegment(path)) this.untracked.add(path);
    });
  }

  private readStamp(): string {
    const { gitDir, commonDir, root } = this.repo;
    return stampOf(
      ...['index', 'HEAD', 'logs/HEAD', 'reftable/tables.list', 'config.worktree'].map((name) => join(gitDir, name)),
      join(commonDir, 'config'),
      join(root, '.gitignore'),
      join(homedir(), '.gitconfig'),
      join(userFolder(), 'config'),
      ...this.ruleFiles(),
    );
  }

  private ruleFiles(): string[] {
    const { commonDir, root } = this.repo;
    const excludes = this.settings.excludesFile?.replace(/^~(?=\/)/, () => homedir());
    return [join(commonDir, 'info', 'exclude'), excludes ? resolve(root, excludes) : join(userFolder(), 'ignore')];
  }

  /** LFS is set up for most users. Its files are judged by their content, but the large ones are never read. */
  private mayBeFiltered(path: string): boolean {
    const filters = this.settings.filters.join();
    return filters === 'lfs' ? (new WatchedDisk(this.repo.root).stat(path)?.size ?? 0) > SMALL : filters !== '';
  }

  /** Without its filter, git calls a file edited whenever it has to read it. The index's own notes know better. */
  private async doubtFiltered(tracked: Map<string, Candidate>): Promise<void> {
    const { filters } = this.settings;
    if (!filters.length) return;
    const onlyLfs = filters.join() === 'lfs';
    const read = await filterInSlices(
      tracked,
      ([path, { differs }]) => differs === 'content' && this.mayBeFiltered(path),
    );
    if (!read.length) return;
    const paths = read.map(([path]) => path);
    const [stats, conversions] = await Promise.all([IndexStats.read(this.repo), readConversions(this.repo, paths)]);
    const disk = new WatchedDisk(this.repo.root);
    await inSlices(read, ([path, candidate]) => {
      if (!conversions.get(path)?.filter) return;
      const verdict = stats.compare(path, disk.stat(path));
      if (verdict === 'as-noted') candidate.differs = undefined;
      else if (verdict === 'same-size' && !onlyLfs) candidate.doubt = 'filtered';
    });
  }

  private async addHidden(tracked: Map<string, Candidate>, hidden: string[]): Promise<void> {
    const disk = new WatchedDisk(this.repo.root);
    const present = await filterInSlices(hidden, (path) => disk.hasFile(path));
    if (!present.length) return;
    const stats = await IndexStats.read(this.repo);
    await inSlices(present, (path) => {
      const entry = stats.entry(path);
      if (!isRegularFile(entry) || stats.compare(path, disk.stat(path)) === 'as-noted') return;
      const noted = { mode: entry.mode, oid: entry.oid };
      const unstaged = { base: noted, index: asStaged(noted), isStaged: false };
      tracked.set(path, { ...(tracked.get(path) ?? unstaged), differs: 'content', doubt: 'hidden' });
    });
  }
}
