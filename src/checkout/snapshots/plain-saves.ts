import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../git/config';
import { Disk } from '../../git/disk';
import { matchIgnoreRules } from '../../git/ignores';
import { type EntryFinder, openPlainIndex } from '../../git/index-file';
import { ancestorsOf } from '../../git/paths';
import type { Repository } from '../../git/repository';
import type { TreeEntry } from '../../git/trees';

interface Found {
  /** With their committed version. */
  edited: Map<string, TreeEntry>;
  untracked: string[];
}

/**
 * Says of the usual saves what `git status` would, which loads the whole index each time. Git takes a file of another
 * size than it noted for edited, and one without an entry or a rule for untracked. Holds for as long as the index does.
 */
export class PlainSaves {
  private index?: Promise<EntryFinder | undefined>;

  constructor(
    private readonly repo: Repository,
    private readonly config: Config,
  ) {}

  /** None of `paths` may be staged. */
  async find(paths: string[]): Promise<Found> {
    const { repo, config } = this;
    const [disk, indexFile] = [new Disk(repo.root), join(repo.gitDir, 'index')];
    const files = paths.filter((path) => disk.stat(path)?.isFile());
    const found: Found = { edited: new Map(), untracked: [] };
    if (!files.length || !existsSync(indexFile)) return found;
    const entryOf = await (this.index ??= openPlainIndex(indexFile, repo.emptyBlob.length / 2));
    if (!entryOf) return found;

    for (const path of files) {
      const [noted, stat] = [entryOf(path), disk.stat(path)];
      const mode = (stat?.mode ?? 0) & 0o100 ? '100755' : '100644';
      // A size of 0 can also mean that git has noted none.
      if (noted?.size && noted.size !== stat?.size && noted.mode === mode)
        found.edited.set(path, { mode, oid: noted.oid });
    }
    const added = files.filter((path) => ![path, ...ancestorsOf(path)].some(entryOf));
    const mayBeRespelled = config.flag('core.ignorecase') || config.flag('core.precomposeunicode');
    // Asking about the rules pays only if nothing is left for a status.
    if (mayBeRespelled || added.length + found.edited.size < paths.length) return found;
    return (await matchIgnoreRules(repo, added)).length ? found : { ...found, untracked: added };
  }
}
