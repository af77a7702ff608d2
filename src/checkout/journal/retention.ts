import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/repository';
import { inSlices } from '../../git/slices';
import type { Retention } from '../types';
import { sweepPins } from './pins';
import { isUnfinished } from './record';
import { entriesFolder, entryIds, listEntryFolders, namesIn, readRecord, removeEntry } from './store';

const DAY = 24 * 60 * 60 * 1000;

function sizeOf(folder: string): number {
  return namesIn(folder).reduce((total, name) => {
    const stat = statSync(join(folder, name));
    return total + (stat.isDirectory() ? sizeOf(join(folder, name)) : stat.size);
  }, 0);
}

/** Expires old entries. Needs the writer lock. */
export class Pruner {
  /** An entry's folder gets a new time whenever its record is written, so that is when to measure it again. */
  private readonly measured = new Map<string, { changed: number; size: number }>();

  constructor(
    private readonly repo: Repository,
    private readonly retention: Retention = {},
  ) {}

  async prune(): Promise<void> {
    const { days = 30, bytes = 2 ** 30 } = this.retention;
    const newest = entryIds(this.repo).next().value;
    const expired = new Map<string, 'age' | 'size'>();
    let total = 0;
    await inSlices(listEntryFolders(this.repo), (id) => {
      const folder = entriesFolder(this.repo, id);
      const changed = statSync(folder).mtimeMs;
      if (this.measured.get(id)?.changed !== changed) this.measured.set(id, { changed, size: sizeOf(folder) });
      total += this.measured.get(id)?.size ?? 0;
      if (id === newest) return;
      if (Date.now() - changed > days * DAY) expired.set(id, 'age');
      else if (total > bytes) expired.set(id, 'size');
    });
    await this.remove(expired);
  }

  clear(): Promise<void> {
    return this.remove(new Map(listEntryFolders(this.repo).map((id) => [id, 'asked'])));
  }

  private async remove(reasons: Map<string, 'age' | 'size' | 'asked'>): Promise<void> {
    for (const [id, reason] of reasons) {
      const record = await readRecord(this.repo, id);
      // An unfinished entry may hold the only copy of work that the user never agreed to lose.
      if (record === 'newer-version' || (reason === 'size' && record !== 'damaged' && isUnfinished(record))) continue;
      await removeEntry(this.repo, id);
      this.measured.delete(id);
    }
    if (reasons.size) await sweepPins(this.repo);
  }
}
