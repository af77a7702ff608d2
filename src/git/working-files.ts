import type { Stats } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { joinFields } from './bytes';
import { Disk } from './disk';
import { atStage, hidesEdits, type Index, readIndexAndModified } from './index-entries';
import { stageEntries } from './index-writes';
import { coveringPathspecs } from './paths';
import type { Repository } from './repository';
import { withScratchIndex, withTemporaryFolder } from './scratch';
import { filterInSlices } from './slices';
import { sameEntry, SUBMODULE, type TreeEntry } from './trees';

/** The paths whose file is not this version, with filters, line ends and modes judged as git judges them. */
export async function filesDifferingFrom(repo: Repository, versions: Map<string, TreeEntry>): Promise<Set<string>> {
  const disk = new Disk(repo.root);
  const present = new Map(await filterInSlices(versions, ([path]) => disk.hasFile(path)));
  const differing = new Set([...versions.keys()].filter((path) => !present.has(path)));
  if (!present.size) return differing;
  await withScratchIndex(repo, async (scratch) => {
    await stageEntries(scratch, present);
    for (const path of await scratch.git.fields(['ls-files', '-z', '--modified'])) differing.add(path);
  });
  return differing;
}

/** The index and how the files stand against it. */
export class WorkingFiles {
  private constructor(
    private readonly repo: Repository,
    readonly index: Index,
    /** Edited or missing, including edits that an index flag hides. Submodules are not listed. */
    readonly modified: Set<string>,
    readonly disk: Disk,
  ) {}

  /** `arriving` are paths that may be other spellings of tracked ones. */
  static async read(repo: Repository, paths?: readonly string[], arriving: string[] = []): Promise<WorkingFiles> {
    const { index, modified } = await readIndexAndModified(repo, paths);
    const disk = new Disk(repo.root, [...index.keys(), ...(paths ?? []), ...arriving]);
    const hidden = new Map<string, TreeEntry>();
    for (const [path, [entry]] of index) {
      if (entry?.mode === SUBMODULE) {
        if (!disk.hasFile(path)) modified.delete(path);
      } else if (entry?.skipWorktree ? disk.hasFile(path) : hidesEdits(entry)) hidden.set(path, entry as TreeEntry);
    }
    for (const path of await filesDifferingFrom(repo, hidden)) modified.add(path);
    return new WorkingFiles(repo, index, modified, disk);
  }

  /** As `filesDifferingFrom`, but reads only the files for which the index has no answer. */
  async differingFrom(versions: Iterable<readonly [string, TreeEntry]>): Promise<Set<string>> {
    const known = new Set<string>();
    const unknown = new Map<string, TreeEntry>();
    for (const [path, version] of versions) {
      const staged = atStage(this.index.get(path), 0);
      if (!staged || staged.skipWorktree || staged.intentToAdd) {
        if (this.disk.hasFile(path)) unknown.set(path, version);
        else known.add(path);
      } else if (sameEntry(staged, version) === this.modified.has(path)) known.add(path);
      else if (this.modified.has(path)) unknown.set(path, version);
    }
    return new Set([...known, ...(await filesDifferingFrom(this.repo, unknown))]);
  }
}

/** Files that are neither tracked nor ignored. A nested repository is not a file, and is left out. */
export async function listUntracked({ git }: Repository): Promise<string[]> {
  return (await git.fields(['ls-files', '-z', '--others', '--exclude-standard'])).filter((path) => !path.endsWith('/'));
}

export async function ignoredAmong({ git }: Repository, paths: string[]): Promise<string[]> {
  if (!paths.length) return [];
  // The leading "./" keeps a name that starts with a colon from being read as magic.
  const input = joinFields(paths.map((path) => `./${path}`));
  return (await git.fields(['check-ignore', '-z', '--stdin', '--no-index'], { input, exitCodes: [0, 1] })).map((path) =>
    path.slice(2),
  );
}

/** Git refuses to replace a flagged file whose time has changed, without looking at its content. */
export async function touchedDespiteFlag(repo: Repository, flagged: string[]): Promise<string[]> {
  if (!flagged.length) return [];
  return withScratchIndex(repo, async ({ git }) => {
    await copyFile(join(repo.gitDir, 'index'), git.settings.env?.GIT_INDEX_FILE as string);
    for (const option of ['--no-assume-unchanged', '--no-skip-worktree']) {
      await git.run(['update-index', option, '-z', '--stdin'], { input: joinFields(flagged) });
    }
    const touched = new Set(await git.fields(['diff-files', '-z', '--name-only', '--', ...coveringPathspecs(flagged)]));
    return flagged.filter((path) => touched.has(path));
  });
}

const formOf = (stat: Stats | undefined): string => [stat?.size, stat?.isFile() ? stat.mode & 0o100 : 'link'].join();

/**
 * Of files that git takes for these versions, those that a checkout would still write differently: with other line ends,
 * or where git is set to overlook modes or links. Files with a filter are left out, because it may have to download.
 */
export async function filesConvertedOnCheckout(repo: Repository, versions: Map<string, TreeEntry>): Promise<string[]> {
  if (!versions.size) return [];
  return withScratchIndex(repo, (scratch) =>
    withTemporaryFolder(async (folder) => {
      await stageEntries(scratch, versions);
      const paths = await scratch.git.fields(['ls-files', '-z', '--', ':(attr:!filter)']);
      // A partial clone may lack some of them.
      await scratch.git.run(['checkout-index', `--prefix=${folder}/`, '-z', '--stdin'], {
        input: joinFields(paths),
        exitCodes: [0, 1, 128],
      });
      const [today, written] = [new Disk(repo.root), new Disk(folder)];
      return filterInSlices(
        paths,
        (path) => written.hasFile(path) && formOf(written.stat(path)) !== formOf(today.stat(path)),
      );
    }),
  );
}
