import { type Head, treeOf } from '../../git/head';
import { buildTree } from '../../git/index-writes';
import type { Repository } from '../../git/repository';
import { readTree } from '../../git/trees';
import { committed, withRoomMade, type Writes } from '../writes/writes';
import type { LocalWork } from './local-work';

/** The writes that put `paths` back to HEAD, removing those that it lacks and anything in their way. */
export async function clearing(
  repo: Repository,
  head: Head,
  work: LocalWork,
  paths: Iterable<string>,
): Promise<Writes> {
  const cleared = [...new Set(paths)];
  const tree = await readTree(repo, treeOf(repo, head), cleared);
  const writes: Writes = new Map();
  for (const path of cleared) {
    const { file, index } = committed(tree.get(path));
    writes.set(path, tree.has(path) || work.files.index.has(path) ? { file, index } : { file });
  }
  return withRoomMade(repo, writes, work.files.index);
}

/** The index and the working tree as git trees: HEAD, with the work at `paths`. */
export async function treesOfWork(
  repo: Repository,
  head: Head,
  work: LocalWork,
  paths: string[],
  { withUntracked = true } = {},
): Promise<{ staged: string; working: string }> {
  const { disk, modified } = work.files;
  const staged = await buildTree(
    repo,
    treeOf(repo, head),
    paths.flatMap((path) => (work.staged.has(path) ? [[path, work.staged.get(path)?.to] as const] : [])),
  );
  // Every file is read, also one that was unchanged a moment ago.
  const present = paths.filter((path) => disk.hasFile(path) && (withUntracked || !work.isUntracked(path)));
  const removed = paths.filter(
    (path) => !disk.hasFile(path) && (modified.has(path) || work.files.index.get(path)?.[0]?.intentToAdd),
  );
  return {
    staged,
    working: await buildTree(
      repo,
      staged,
      removed.map((path) => [path, undefined]),
      present,
    ),
  };
}
