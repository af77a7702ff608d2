import { existsSync, lstatSync, opendirSync, readdirSync, rmdirSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { decode, encode } from './bytes';
import { ancestorsOf, caseTwins, parentOf } from './paths';
import { inSlices } from './slices';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

let umask: number | undefined;

/** The permissions that a new file or folder gets when it asks for `mode`. */
export function defaultPermissions(mode: number): number {
  return process.platform === 'win32' ? 0o666 : mode & ~(umask ??= process.umask());
}

/** With `emptied`, as it will be once those submodules are removed. */
export function diskOf(repo: { root: string; emptied?: string[] }, among?: Iterable<string>): Disk {
  return new Disk(repo.root, among, repo.emptied);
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
    private readonly emptied: string[] = [],
  ) {
    this.twins = new Set(among && existsSync(`${root}${sep}.GIT`) ? caseTwins(among) : []);
  }

  locate(path: string): string | Buffer {
    const full = this.root + sep + (sep === '/' ? path : path.replaceAll('/', sep));
    return full.isWellFormed() ? full : encode(full);
  }

  stat(path: string): Stats | undefined {
    const parent = parentOf(path);
    if (!this.isFolder(parent) || this.emptied.includes(parent)) return undefined;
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

  isEmpty(folder: string): boolean {
    const listing = opendirSync(this.locate(folder));
    try {
      return !listing.readSync();
    } finally {
      listing.closeSync();
    }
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
      const names = this.emptied.includes(current) ? [] : readdirSync(this.locate(current), { encoding: 'buffer' });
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

  /** Removes those of the folders that are empty, or become so. */
  async removeEmpty(folders: Iterable<string>): Promise<void> {
    await inSlices([...folders].sort().reverse(), (folder) => {
      try {
        if (this.isFolder(folder)) rmdirSync(this.locate(folder));
      } catch {
        // It holds other files.
      }
    });
  }
}
