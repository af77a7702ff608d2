import { type Head, treeOf } from '../../git/head';
import { type Index, isConflict } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import { readTree, SUBMODULE } from '../../git/trees';

/** The blobs of these entries that HEAD does not hold, so that `git gc` may remove them: a path for each object id. */
export async function uncommittedBlobs(repo: Repository, head: Head, index: Index): Promise<Map<string, string>> {
  const staged = [...index].filter(([, entries]) => entries.length);
  const committed = await readTree(
    repo,
    treeOf(repo, head),
    staged.map(([path]) => path),
  );
  const blobs = new Map<string, string>();
  for (const [path, entries] of staged) {
    for (const { oid, mode, intentToAdd } of entries) {
      if (mode !== SUBMODULE && !intentToAdd && (isConflict(entries) || oid !== committed.get(path)?.oid))
        blobs.set(oid, path);
    }
  }
  return blobs;
}
