import ignore, { type Ignore } from 'ignore';
import type { TreeSettings } from '../../git/worktree/tree-settings';
import { inSlices } from '../../system/slices';
import type { WatchedDisk } from './watched-disk';

/** The ignored files that the user wants kept all the same, named by patterns as in `.gitignore`. */
export class KeptIgnored {
  private readonly matcher: Ignore;

  constructor(
    private readonly patterns: string[],
    private readonly ignorecase: boolean,
  ) {
    this.matcher = ignore({ ignorecase, allowRelativePaths: true }).add(patterns);
  }

  has(path: string): boolean {
    return this.patterns.length > 0 && this.matcher.ignores(path);
  }

  /** Those in the files and folders that git calls ignored. */
  async among(ignored: string[], disk: WatchedDisk): Promise<string[]> {
    const found: string[][] = [];
    await inSlices(this.patterns.length ? ignored : [], async (path) => void found.push(await this.at(path, disk)));
    return found.flat();
  }

  /** A folder is entered only if a pattern names it, so `.env` does not search `node_modules/`. */
  private async at(ignored: string, disk: WatchedDisk): Promise<string[]> {
    if (!ignored.endsWith('/')) return this.has(ignored) ? [ignored] : [];
    const inside = this.patterns.filter((pattern) => pattern.replace(/^!?\/?/, '').startsWith(ignored));
    const wanted = this.has(ignored) ? this : new KeptIgnored(inside, this.ignorecase);
    if (!wanted.patterns.length) return [];
    const found = await disk.contentsOf(ignored.slice(0, -1)).catch(() => []);
    return found.filter((path) => wanted.has(path) && disk.hasFile(path));
  }
}

export function keptIgnoredOf({ keepIgnored, ignoresCase }: TreeSettings, given: string[]): KeptIgnored {
  return new KeptIgnored([...keepIgnored, ...given], ignoresCase);
}
