import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readdir, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { hasRefFiles } from './ref-files';
import type { Repository } from '../run/repository';
import { inSlices } from '../../system/slices';
import { isAtLeast } from '../run/version';

/** Differs whenever one of the files was written, created or removed. */
export function stampOf(...files: string[]): string {
  return files
    .map((file) => {
      try {
        // Most of the files that are polled are missing, and an error costs far more than the call.
        const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
        return stats ? `${stats.ino}:${stats.size}:${stats.mtimeNs}` : '';
      } catch {
        return '';
      }
    })
    .join();
}

/** Differs whenever a worktree's HEAD, an operation in progress, the stashes, the settings or the sparse patterns may. */
export function checkoutStamp(repo: Repository): string {
  const { gitDir, commonDir } = repo;
  const own = [
    'HEAD',
    'config.worktree',
    join('info', 'sparse-checkout'),
    'rebase-merge',
    'rebase-apply',
    ...['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'BISECT_LOG', 'sequencer'],
    join('logs', 'HEAD'),
    join('reftable', 'tables.list'),
  ].map((name) => join(gitDir, name));
  const shared = ['HEAD', 'config', join('logs', 'refs', 'stash')].map((name) => join(commonDir, name));
  return stampOf(...own, ...shared, ...linkedHeads(repo));
}

function linkedHeads({ commonDir }: Repository): string[] {
  try {
    return readdirSync(join(commonDir, 'worktrees')).map((name) => join(commonDir, 'worktrees', name, 'HEAD'));
  } catch {
    return [];
  }
}

/** Stands for the index's conflicts, and is empty without any. Git runs only after the index was written. */
export class ConflictStamp {
  /** Whether git remembered any resolved conflict at the last read. */
  hasResolved = false;
  private known: { index: string; conflicts: string } | undefined;

  constructor(private readonly repo: Repository) {}

  async read({ force = false } = {}): Promise<string> {
    const { git, gitDir, version } = this.repo;
    const index = stampOf(join(gitDir, 'index'));
    if (force || this.known?.index !== index) {
      // No conflict lies in a collapsed folder, so a sparse index need not be expanded.
      const sparse = isAtLeast(version, '2.35') ? ['--sparse'] : [];
      const listed = await git.fields(['ls-files', '-z', '-t', '--unmerged', '--resolve-undo', ...sparse]);
      const rows = listed.filter((row) => !row.startsWith('U'));
      this.hasResolved = rows.length < listed.length;
      this.known = { index, conflicts: rows.length ? createHash('sha256').update(rows.join('\0')).digest('hex') : '' };
    }
    return this.known.conflicts;
  }
}

/** Tells whether refs may have changed without running git. Git renames each ref into place, which touches its folder. */
export class RefStamp {
  private readonly folders = new Map<string, { stamp: string; children: string[] }>();

  constructor(
    private readonly repo: Repository,
    private readonly kinds = ['heads', 'remotes', 'tags'],
  ) {}

  async read(): Promise<string> {
    const { commonDir } = this.repo;
    // Refs that are kept in some other place have to be listed each time.
    if (!hasRefFiles(this.repo) && !existsSync(join(commonDir, 'reftable'))) return randomUUID();
    const stamps = [stampOf(join(commonDir, 'packed-refs'), join(commonDir, 'reftable', 'tables.list'))];
    const pending = this.kinds.map((name) => join(commonDir, 'refs', name));
    await inSlices(pending, async (folder) => {
      const stamp = stampOf(folder);
      if (this.folders.get(folder)?.stamp !== stamp) {
        const entries = await promisify(readdir)(folder, { withFileTypes: true }).catch(() => []);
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
