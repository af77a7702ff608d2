import { shortName } from '../../git/refs';
import { inSlices } from '../../git/slices';

const BATCH = 1000;

interface Matches {
  best: string[];
  count: number;
}

const folderOf = (name: string): string => name.slice(0, name.lastIndexOf('/', name.length - 2) + 1);

/** Every ref's name, ready to be searched on each key press. A folder's name ends with a slash. */
export class RefList {
  static readonly EMPTY = new RefList([]);

  private readonly folded: string[] = [];
  private readonly known = new Set<string>();
  private readonly folders = new Map<string, string[]>([['', []]]);
  /** A picker asks several times for each text. */
  private lastSearch?: { key: string; matches: Matches };

  private constructor(readonly refs: string[]) {}

  static async of(refs: string[]): Promise<RefList> {
    const list = new RefList(refs);
    const starts = Array.from({ length: Math.ceil(refs.length / BATCH) }, (_, at) => at * BATCH);
    await inSlices(starts, (start) => {
      for (const ref of refs.slice(start, start + BATCH)) {
        list.folded.push(shortName(ref).toLowerCase());
        list.known.add(ref);
        list.addToFolder(ref);
      }
    });
    return list;
  }

  private addToFolder(name: string): void {
    const folder = folderOf(name);
    if (this.folders.get(folder)?.push(name)) return;
    this.folders.set(folder, [name]);
    this.addToFolder(folder);
  }

  has(ref: string): boolean {
    return this.known.has(ref);
  }

  /** The refs and folders that lie directly in `folder`. */
  within(folder: string): readonly string[] {
    return this.folders.get(folder) ?? [];
  }

  /** The first `most` refs in `folder`, at any depth. */
  below(folder: string, most: number): string[] {
    const found: string[] = [];
    for (const name of this.within(folder)) {
      if (found.length >= most) break;
      found.push(...(name.endsWith('/') ? this.below(name, most - found.length) : [name]));
    }
    return found;
  }

  /** The best matches, and how many there are in all. Among equals `preferred` come first. */
  search(query: string, preferred: string[], most: number): Matches {
    const key = [query, most, ...preferred].join('\n');
    if (this.lastSearch?.key !== key) this.lastSearch = { key, matches: this.match(query, preferred, most) };
    return this.lastSearch.matches;
  }

  private match(query: string, preferred: string[], most: number): Matches {
    const typed = shortName(query);
    const [first = '', ...rest] = typed.toLowerCase().split(/\s+/);
    const ranks: string[][] = [[], [], [], [], []];
    /** The whole name as typed, the whole name in any case, its start, the start of a part, then anywhere. */
    const rankOf = (ref: string, name: string, at: number): number => {
      if (name.length === first.length && !rest.length) return shortName(ref) === typed ? 0 : 1;
      if (at === 0) return 2;
      return '/-_.'.includes(name.charAt(at - 1)) ? 3 : 4;
    };
    const consider = (ref: string, name: string): boolean => {
      const at = name.indexOf(first);
      if (at < 0) return false;
      for (const word of rest) if (!name.includes(word)) return false;
      const rank = ranks[rankOf(ref, name, at)] as string[];
      if (rank.length < most + preferred.length) rank[ref === query ? 'unshift' : 'push'](ref);
      return true;
    };
    for (const ref of preferred) consider(ref, shortName(ref).toLowerCase());
    let count = 0;
    this.folded.forEach((name, at) => consider(this.refs[at] as string, name) && count++);
    return { best: [...new Set(ranks.flat())].slice(0, most), count };
  }
}
