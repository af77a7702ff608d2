import type { TreeSettings } from '../../git/worktree/tree-settings';
import { WatchedDisk } from './watched-disk';
import { matchIgnoreRules } from '../../git/worktree/ignores';
import { hidesEdits } from '../../git/index/entries';
import { IndexStats } from '../../git/index/index-stats';
import type { Repository } from '../../git/run/repository';
import { modeOf, type TreeEntry } from '../../git/history/trees';

interface Found {
  /** With their committed version. */
  edited: Map<string, TreeEntry>;
  untracked: string[];
}

/**
 * Says of the usual saves what `git status` would, which loads the whole index each time. Holds for as long as the
 * index does.
 */
export class PlainSaves {
  private index?: Promise<IndexStats | undefined>;

  constructor(
    private readonly repo: Repository,
    private readonly settings: TreeSettings,
    /** Git's word on such a file is not final unless its size has changed. */
    private readonly mayBeFiltered: (path: string) => boolean,
  ) {}

  /** None of `paths` may be staged. */
  async find(paths: string[]): Promise<Found> {
    const { repo } = this;
    const disk = new WatchedDisk(repo.root);
    const files = paths.filter((path) => disk.stat(path)?.isFile());
    const found: Found = { edited: new Map(), untracked: [] };
    const index = files.length ? await (this.index ??= IndexStats.read(repo).catch(() => undefined)) : undefined;
    if (!index) return found;

    const plain = files.filter((path) => this.isPlain(index, path, disk));
    for (const path of await index.modifiedAmong(plain)) {
      const { mode, oid } = index.entry(path) as TreeEntry;
      found.edited.set(path, { mode, oid });
    }
    const added = files.filter((path) => this.isUnknownTo(index, path));
    // Asking about the rules pays only if nothing is left for a status.
    if (added.length + found.edited.size < paths.length) return found;
    return (await matchIgnoreRules(repo, added)).length ? found : { ...found, untracked: added };
  }

  private isPlain(index: IndexStats, path: string, disk: WatchedDisk): boolean {
    const [entry, stat] = [index.entry(path), disk.stat(path)];
    if (!stat || !entry || hidesEdits(entry) || entry.intentToAdd) return false;
    return entry.mode === modeOf(stat) && (index.compare(path, stat) === 'other-size' || !this.mayBeFiltered(path));
  }

  private isUnknownTo(index: IndexStats, path: string): boolean {
    if (this.settings.precomposesUnicode && path !== path.normalize()) return false;
    return index.isFree(path, { ignoresCase: this.settings.ignoresCase });
  }
}
