import { randomUUID } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { hasRefFiles } from './ref-files';
import type { Repository } from './repository';
import { inSlices } from './slices';

/** Differs whenever one of the files was written, created or removed. */
export function stampOf(...files: string[]): string {
  return files
    .map((file) => {
      try {
        const { ino, size, mtimeNs } = statSync(file, { bigint: true });
        return `${ino}:${size}:${mtimeNs}`;
      } catch {
        return '';
      }
    })
    .join();
}

/** Tells whether refs may have changed without running git. Git renames each ref into place, which touches its folder. */
export class RefStamp {
  private readonly folders = new Map<string, { stamp: string; children: string[] }>();

  constructor(private readonly repo: Repository) {}

  async read(): Promise<string> {
    const { commonDir } = this.repo;
    // Refs that are kept in some other place have to be listed each time.
    if (!hasRefFiles(this.repo) && !existsSync(join(commonDir, 'reftable'))) return randomUUID();
    const stamps = [stampOf(join(commonDir, 'packed-refs'), join(commonDir, 'reftable', 'tables.list'))];
    const pending = ['heads', 'remotes', 'tags'].map((name) => join(commonDir, 'refs', name));
    await inSlices(pending, async (folder) => {
      const stamp = stampOf(folder);
      if (this.folders.get(folder)?.stamp !== stamp) {
        const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
        this.folders.set(folder, {
          stamp,
          children: entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name)),
        });
      }
      stamps.push(stamp);
      for (const child of this.folders.get(folder)?.children ?? []) pending.push(child);
    });
    return stamps.join();
  }
}
