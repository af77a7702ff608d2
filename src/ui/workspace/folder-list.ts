import { listFolders } from '../../git/trees';
import type { RepositoryModel } from '../repositories/model';

const MOST_FOLDERS = 3000;

/** The folders of a tree, as deep as a list can show them all. */
export async function foldersToTick(model: RepositoryModel, tree: string): Promise<string[]> {
  const depthOf = (folder: string): number => folder.split('/').length;
  const folders = await listFolders(model.repo, tree);
  const firstLeftOut = folders.map(depthOf).sort((a, b) => a - b)[MOST_FOLDERS] ?? Infinity;
  return folders.filter((folder) => depthOf(folder) < Math.max(firstLeftOut, 2));
}
