import { existsSync, lstatSync, readdirSync, rmdirSync, type Stats, unlinkSync } from 'node:fs';
import { sep } from 'node:path';
import { decode, encode } from './bytes';
import { ancestorsOf, caseTwins, parentOf } from './paths';
import { inSlices } from './slices';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The working tree as git sees it: nothing lies behind a symbolic link. Remembers folders, so make one for each look. */
export class Disk {
  private readonly folders = new Map<string, boolean>([['', true]]);

  private readonly twins: Set<string>;

  /**
   * Where letter case does not count, a file answers to every spelling. Of the paths in `among` that differ only so,
   * just the one that the disk really uses is taken to exist.
   */
  constructor(
    readonly root: string,
    among?: Iterable<string>,
  ) {
    this.twins = new Set(among && existsSync(`${root}${sep}.GIT`) ? caseTwins(among) : []);
  }

  locate(path: string): string | Buffer {
    const full = this.root + sep + (sep === '/' ? path : path.replaceAll('/', sep));
    return full.isWellFormed() ? full : encode(full);
  }

  stat(path: string): Stats | undefined {
    if (!this.isFolder(parentOf(path))) return undefined;
    try {
      const stat = lstatSync(this.locate(path), { throwIfNoEntry: false });
      return stat && this.twins.has(path) && !this.isSpelled(path) ? undefined : stat;
    } catch (error) {
      if (errorCode(error) === 'ENAMETOOLONG') return undefined;
      throw error;
    }
  }

  private isSpelled(path: string): boolean {
    return [path, ...ancestorsOf(path)].every((part) => {
      const name = part.slice(part.lastIndexOf('/') + 1).normalize();
      return readdirSync(this.locate(parentOf(part))).some((entry) => entry.normalize() === name);
    });
  }

  isFolder(path: string): boolean {
    let known = this.folders.get(path);
    if (known === undefined) this.folders.set(path, (known = this.stat(path)?.isDirectory() ?? false));
    return known;
  }

  /** A file or a link, as opposed to a folder or nothing. */
  hasFile(path: string): boolean {
    return this.stat(path)?.isDirectory() === false;
  }

  /** The file or link that stands where `path` needs a folder. */
  blockingParent(path: string): string | undefined {
    return this.isFolder(parentOf(path)) ? undefined : ancestorsOf(path).find((parent) => this.hasFile(parent));
  }

  /** Files, links and empty folders below `folder`. */
  async contentsOf(folder: string): Promise<string[]> {
    const found: string[] = [];
    const pending = [folder];
    await inSlices(pending, (current) => {
      const names = readdirSync(this.locate(current), { encoding: 'buffer' });
      if (!names.length && current !== folder) found.push(current);
      for (const name of names) {
        const path = current ? `${current}/${decode(name)}` : decode(name);
        (this.isFolder(path) ? pending : found).push(path);
      }
    });
    return found;
  }

  /** What else has to go before files can be written at `paths`. */
  async obstacles(paths: Iterable<string>): Promise<string[]> {
    const found = new Set<string>();
    const folders: string[] = [];
    await inSlices(paths, (path) => {
      const parent = this.blockingParent(path);
      if (parent) found.add(parent);
      else if (this.isFolder(path)) folders.push(path);
    });
    for (const folder of folders) for (const path of await this.contentsOf(folder)) found.add(path);
    return [...found];
  }

  /** Removes files and, as git does, the folders that this leaves empty. A folder with contents stays. */
  async remove(paths: Iterable<string>): Promise<void> {
    const folders = new Set<string>();
    await inSlices(paths, (path) => {
      const stat = this.stat(path);
      if (!stat) return;
      if (stat.isDirectory()) folders.add(path);
      else unlinkSync(this.locate(path));
      for (let parent = parentOf(path); parent && !folders.has(parent); parent = parentOf(parent)) folders.add(parent);
    });
    await inSlices([...folders].sort().reverse(), (folder) => {
      try {
        rmdirSync(this.locate(folder));
      } catch {
        // It holds other files.
      }
    });
  }
}
