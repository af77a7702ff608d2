import { existsSync } from 'node:fs';
import { copyFile, link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { treeOf } from '../../git/head';
import { type Index, listFlagged, readIndex, readStaged } from '../../git/index-entries';
import { summariseIndex } from '../../git/index-file';
import { collisions } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { usingIndexFile } from '../../git/scratch';
import { stampOf } from '../../git/stamps';
import { sameEntry, type TreeChange } from '../../git/trees';
import { Saver } from './saver';
import { uncommittedBlobs } from './staged-blobs';
import { entriesFolder, type Entry } from './store';

// A switch can absorb a staged change or drop an index flag, and undo must know. Having git list a large index first
// would slow every switch down, so one that may have either is held by a hard link (git replaces the file, never edits
// it) and read while git works.

const hashBytes = (repo: Repository): number => repo.emptyBlob.length / 2;
const heldFile = (repo: Repository, id: string): string => entriesFolder(repo, id, 'index');

/** The index file's stamp and the tree that it stands for, if that is all there is to know of it. */
export async function readPlainIndex(repo: Repository): Promise<{ stamp: string; tree: string } | undefined> {
  const index = join(repo.gitDir, 'index');
  const stamp = stampOf(index);
  const tree = stamp && (await summariseIndex(index, hashBytes(repo))).tree;
  return tree ? { stamp, tree } : undefined;
}

export async function holdIndex(repo: Repository, id: string, plainStamp?: string): Promise<void> {
  const index = join(repo.gitDir, 'index');
  if (!existsSync(index) || stampOf(index) === plainStamp) return;
  const copy = (): Promise<void> => copyFile(index, heldFile(repo, id));
  // Windows cannot replace a file that is being read under its other name.
  await (process.platform === 'win32' ? copy() : link(index, heldFile(repo, id)).catch(copy));
}

export function releaseIndex(repo: Repository, id: string): Promise<void> {
  return rm(heldFile(repo, id), { force: true });
}

/** The held entries that the move touches and that were not simply those of the old commit. */
export async function readHeldIndex(repo: Repository, { id, record }: Entry, changes: TreeChange[]): Promise<Index> {
  if (!changes.length || !existsSync(heldFile(repo, id))) return new Map();
  const held = usingIndexFile(repo, heldFile(repo, id));
  const staged = (await readStaged(held, treeOf(repo, record.head.before))).map(({ path }) => path);
  const { mayHaveFlags } = await summariseIndex(heldFile(repo, id), hashBytes(repo));
  const flagged = mayHaveFlags ? await listFlagged(held) : [];
  const changed = new Set(changes.map(({ path }) => path));
  const unusual = [
    ...[...staged, ...flagged].filter((path) => changed.has(path)),
    ...(staged.length ? collisions(changed, staged) : []),
  ];
  // Let go early where it has nothing to tell: while git still has its own link, that costs nothing.
  if (!unusual.length) await releaseIndex(repo, id);
  const index = await readIndex(held, unusual);
  return new Map(unusual.map((path) => [path, index.get(path) ?? []]));
}

/** Adds those entries to the record, where it does not have them already. */
export async function recordHeldIndex(
  repo: Repository,
  { id, record }: Entry,
  changes: TreeChange[],
  held: Index,
): Promise<void> {
  if (!held.size) return;
  const targets = new Map(changes.map(({ path, to }) => [path, to]));
  const known = new Map(record.paths.map((path) => [path.path, path]));
  for (const [path, entries] of held) {
    const recorded = known.get(path) ?? { path };
    if (!known.has(path)) record.paths.push(recorded);
    recorded.index ??= { before: entries };
    // Git leaves the file alone where the index already has the target's version.
    if (sameEntry(entries[0], targets.get(path)))
      recorded.file ??= { before: { kind: 'untouched' }, after: { kind: 'untouched' } };
  }
  const saver = new Saver(repo, id);
  await saver.saveBlobs(await uncommittedBlobs(repo, record.head.before, held), record.blobs);
  await saver.flush();
}
