import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Disk } from '../../git/disk';
import { type Head, treeOf } from '../../git/head';
import { hidesEdits, isConflict, listAdded, readStaged } from '../../git/index-entries';
import { collisions } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { inSlices } from '../../git/slices';
import { sameEntry, SUBMODULE, type TreeChange } from '../../git/trees';
import { touchedDespiteFlag, WorkingFiles } from '../../git/working-files';
import { committed, entriesInTheWay, obstaclesTo, type Writes } from '../writes/writes';

export function writesFor(changes: TreeChange[]): Writes {
  return new Map(changes.map(({ path, to }) => [path, committed(to)]));
}

/** The uncommitted work at some paths, or everywhere. */
export class LocalWork {
  private constructor(
    private readonly repo: Repository,
    readonly files: WorkingFiles,
    readonly staged: Map<string, TreeChange>,
  ) {}

  static async read(repo: Repository, head: Head, paths?: string[], changes: TreeChange[] = []): Promise<LocalWork> {
    const disk = new Disk(repo.root);
    const around = paths && [...paths, ...paths.flatMap((path) => disk.blockingParent(path) ?? [])];
    // A clone made without a checkout has no index, which git does not take for "everything deleted".
    const hasIndex = existsSync(join(repo.gitDir, 'index'));
    const [files, staged] = await Promise.all([
      WorkingFiles.read(
        repo,
        around,
        changes.map(({ path }) => path),
      ),
      hasIndex ? readStaged(repo, treeOf(repo, head), around) : [],
    ]);
    return new LocalWork(repo, files, new Map(staged.map((change) => [change.path, change])));
  }

  get conflicts(): string[] {
    return [...this.files.index].filter(([, entries]) => isConflict(entries)).map(([path]) => path);
  }

  /** The tracked paths that `git status` would list. Edits that an index flag hides are not among them. */
  get changed(): string[] {
    const { index, modified } = this.files;
    const intents = [...index].filter(([, [entry]]) => entry?.intentToAdd).map(([path]) => path);
    return [
      ...new Set([
        ...this.staged.keys(),
        ...intents,
        ...[...modified].filter((path) => !hidesEdits(index.get(path)?.[0])),
      ]),
    ];
  }

  isUntracked(path: string): boolean {
    return !this.files.index.has(path) && this.files.disk.hasFile(path);
  }

  holdsWork(path: string): boolean {
    return (
      this.staged.has(path) ||
      this.files.modified.has(path) ||
      this.isUntracked(path) ||
      Boolean(this.files.index.get(path)?.[0]?.intentToAdd)
    );
  }

  /** Whether git leaves this path alone, because the index has the target's version already. */
  isAtTarget({ path, to }: TreeChange): boolean {
    return this.staged.has(path) && sameEntry(this.files.index.get(path)?.[0], to);
  }

  /** The work that a switch would overwrite: git's two-way merge, with ignored files counted as untracked. */
  async blockers(changes: TreeChange[]): Promise<string[]> {
    const { disk, index, modified } = this.files;
    const found: string[] = [];
    await inSlices(changes, (change) => {
      const { path } = change;
      // A file that is merely missing holds nothing to lose.
      const isEdited = modified.has(path) && (disk.stat(path) !== undefined || disk.blockingParent(path) !== undefined);
      const isStaged = this.staged.has(path) || index.get(path)?.[0]?.intentToAdd;
      if (this.isUntracked(path) || (!this.isAtTarget(change) && (isStaged || isEdited))) found.push(path);
    });
    const replaced = changes.filter((change) => !this.isAtTarget(change));
    const flagged = replaced
      .map(({ path }) => path)
      .filter((path) => hidesEdits(index.get(path)?.[0]) && disk.hasFile(path));
    found.push(...(await touchedDespiteFlag(this.repo, flagged)));
    const leaving = new Set(replaced.filter(({ from }) => from).map(({ path }) => path));
    // Git also clears the place of a file whose deletion is staged, and would delete a staged file below it.
    const stagedAway = changes
      .filter(({ path, to }) => !to && !index.has(path))
      .map(({ path, from }) => ({ path, to: from }));
    const nearby = [
      ...(await this.around(writesFor(changes))),
      ...(await this.around(writesFor(stagedAway))).filter((path) => disk.hasFile(path)),
    ];
    const inTheWay = nearby.filter((path) => !leaving.has(path) || this.isUntracked(path));
    return [...new Set([...found, ...inTheWay])].sort();
  }

  /** Files and index entries that stand where these writes need a folder, or the reverse. */
  async around(writes: Writes): Promise<string[]> {
    const { disk, index } = this.files;

    const [files, entries] = await Promise.all([obstaclesTo(disk, writes), entriesInTheWay(this.repo, writes, index)]);
    return [...files.filter((path) => disk.hasFile(path)), ...entries.keys()];
  }
}

export interface Glance {
  /** Files of the old commit that are not on disk. */
  missing: string[];
  /** Something other than the old commit's files is where the switch writes, and git does not always protect that. */
  isCrowded: boolean;
  sizes: Map<string, number>;
}

/** One `lstat` for each changed path: all the looking that a plain switch needs. */
export async function glanceAt(repo: Repository, changes: TreeChange[]): Promise<Glance> {
  const disk = new Disk(
    repo.root,
    changes.map(({ path }) => path),
  );
  const glance: Glance = { missing: [], isCrowded: false, sizes: new Map() };
  await inSlices(changes, ({ path, from, to }) => {
    const stat = disk.stat(path);
    if (!stat) {
      if (from) glance.missing.push(path);
      if (disk.blockingParent(path)) glance.isCrowded = true;
    } else if (stat.isDirectory()) glance.isCrowded ||= (to ?? from)?.mode !== SUBMODULE;
    else if (!from || from.mode === SUBMODULE) glance.isCrowded = true;
    else glance.sizes.set(path, stat.size);
  });
  return glance;
}

/** Whether a new entry stands where the switch needs a folder, or the reverse. With no file on disk, git would drop it. */
export async function isIndexCrowded(repo: Repository, from: Head, changes: TreeChange[]): Promise<boolean> {
  const arriving = changes.filter((change) => !change.from).map(({ path }) => path);
  return arriving.length > 0 && collisions(arriving, await listAdded(repo, treeOf(repo, from))).length > 0;
}
