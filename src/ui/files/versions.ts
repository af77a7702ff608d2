import { formerVersions, resolveSource } from '../../checkout/operations/source';
import { Disk } from '../../git/disk';
import { atStage, readIndex } from '../../git/index-entries';
import { offline } from '../../git/repository';
import { readTree, type TreeEntry } from '../../git/trees';
import type { RepositoryModel } from '../repositories/model';

/** The versions of `paths` in a source, or in the index. */
export async function versionsIn(
  { repo }: RepositoryModel,
  source: string | undefined,
  paths: string[],
  followRenames = false,
): Promise<Map<string, TreeEntry | undefined>> {
  const resolved = await resolveSource(repo, source);
  if (!resolved.tree)
    return new Map(Array.from(await readIndex(repo, paths), ([path, entries]) => [path, atStage(entries, 0)]));
  const versions = await readTree(repo, resolved.tree, paths);
  const former = followRenames
    ? await formerVersions(
        offline(repo),
        resolved,
        paths.filter((path) => !versions.has(path)),
      )
    : [];
  return new Map([...versions, ...former]);
}

export function areAllFiles({ repo }: RepositoryModel, paths: string[]): boolean {
  const disk = new Disk(repo.root);
  return paths.every((path) => !disk.isFolder(path));
}
