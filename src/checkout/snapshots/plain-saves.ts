import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../git/config';
import { Disk } from '../../git/disk';
import { matchIgnoreRules } from '../../git/ignores';
import { readPlainEntries } from '../../git/index-file';
import { ancestorsOf, foldersOf } from '../../git/paths';
import type { Repository } from '../../git/repository';
import type { TreeEntry } from '../../git/trees';

export interface PlainSaves {
  /** With their committed version. */
  edited: Map<string, TreeEntry>;
  untracked: string[];
}

/**
 * What `git status` would say of the usual saves, without its loading the whole index. Git takes a file of another size
 * than it noted for edited, and one without an entry or a rule for untracked. None of `paths` may be staged.
 */
export async function findPlainSaves(repo: Repository, config: Config, paths: string[]): Promise<PlainSaves> {
  const [disk, indexFile] = [new Disk(repo.root), join(repo.gitDir, 'index')];
  const files = paths.filter((path) => disk.stat(path)?.isFile());
  const saves: PlainSaves = { edited: new Map(), untracked: [] };
  if (!files.length || !existsSync(indexFile)) return saves;
  const index = await readPlainEntries(indexFile, repo.emptyBlob.length / 2, [...files, ...foldersOf(files)]);
  if (!index) return saves;

  for (const path of files) {
    const [noted, stat] = [index.get(path), disk.stat(path)];
    const mode = (stat?.mode ?? 0) & 0o100 ? '100755' : '100644';
    // A size of 0 can also mean that git has noted none.
    if (noted?.size && noted.size !== stat?.size && noted.mode === mode)
      saves.edited.set(path, { mode, oid: noted.oid });
  }
  const added = files.filter((path) => ![path, ...ancestorsOf(path)].some((place) => index.has(place)));
  const mayBeRespelled = config.flag('core.ignorecase') || config.flag('core.precomposeunicode');
  // Asking about the rules pays only if nothing is left for a status.
  if (mayBeRespelled || added.length + saves.edited.size < paths.length) return saves;
  return (await matchIgnoreRules(repo, added)).length ? saves : { ...saves, untracked: added };
}
