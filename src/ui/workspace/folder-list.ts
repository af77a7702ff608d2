import { listFolders } from '../../git/trees';
import type { RepositoryModel } from '../repositories/model';
import { depthOf } from '../../git/paths';

const MOST_FOLDERS = 3000;

/** The folders of a tree, as deep as a list can show them all. */
export async function foldersToTick(model: RepositoryModel, tree: string): Promise<string[]> {
  const folders = await listFolders(model.repo, tree);
  const firstLeftOut = folders.map(depthOf).sort((a, b) => a - b)[MOST_FOLDERS] ?? Infinity;
  return folders.filter((folder) => depthOf(folder) < Math.max(firstLeftOut, 2));
}
