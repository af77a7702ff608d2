import { shortName } from '../../git/refs';
import { inSlices } from '../../git/slices';

const BATCH = 5000;

/** Every ref's name, ready to be searched on each key press. */
export class RefList {
  static readonly EMPTY = new RefList([], [], new Set());

  private constructor(
    readonly refs: string[],
    private readonly folded: string[],
    private readonly known: Set<string>,
  ) {}

  static async of(refs: string[]): Promise<RefList> {
    const folded: string[] = [];
    const known = new Set<string>();
    const starts = Array.from({ length: Math.ceil(refs.length / BATCH) }, (_, at) => at * BATCH);
    await inSlices(starts, (start) => {
      for (const ref of refs.slice(start, start + BATCH)) {
        folded.push(shortName(ref).toLowerCase());
        known.add(ref);
      }
    });
    return new RefList(refs, folded, known);
  }

  has(ref: string): boolean {
    return this.known.has(ref);
  }

  /** The first `most` refs that start with `prefix`. */
  below(prefix: string, most = Infinity): string[] {
    const found: string[] = [];
    for (const ref of this.refs) if (ref.startsWith(prefix) && found.push(ref) >= most) break;
    return found;
  }

  /** The best matches, and how many there are in all. Among equals `preferred` come first. */
  search(query: string, preferred: string[], most: number): { best: string[]; count: number } {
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
      if (at < 0 || !rest.every((word) => name.includes(word))) return false;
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
