import { readFile } from 'node:fs/promises';
import { joinFields } from './bytes';
import { Disk } from './disk';
import { withoutHooks } from './hooks';
import { atStage, type Index, readConflicts, readIndex, readStaged } from './index-entries';
import { checkOutFromIndex, stageEntries, writeIndex } from './index-writes';
import { inOtherFolder } from './other-folder';
import { ancestorsOf, collisions, literal } from './paths';
import { configured, type Repository } from './repository';
import { withScratchGitDir, withScratchIndex, withTemporaryFolder } from './scratch';
import type { TreeEntry } from './trees';

export type ConflictStyle = 'merge' | 'diff3' | 'zdiff3';

export interface MergeInput {
  base: string;
  ours: string;
  theirs: string;
  /** The names on the conflict markers. */
  labels: { ours: string; theirs: string };
  style?: ConflictStyle;
}

export interface WrittenFile {
  bytes: Buffer;
  mode: number;
}

export interface MergeResult {
  /** Where the result differs from `ours` without a conflict. No entry means deleted. */
  merged: Map<string, TreeEntry | undefined>;
  conflicts: Index;
  /** The files that git wrote for the conflicts, with their markers. */
  conflictFiles: Map<string, WrittenFile>;
  /** Paths that are a file on one side and a folder on the other. */
  clashes: string[];
}

/**
 * Merges three trees away from the user's files, with renames and merge drivers.
 * `git merge-tree` would do, but takes a base only from git 2.40 on.
 */
export async function mergeTrees(
  repo: Repository,
  { base, ours, theirs, labels, style }: MergeInput,
): Promise<MergeResult> {
  const settings = {
    env: { [`GITHEAD_${ours}`]: labels.ours, [`GITHEAD_${theirs}`]: labels.theirs },
    config: { 'merge.directoryRenames': 'false', ...(style && { 'merge.conflictStyle': style }) },
  };
  return withTemporaryFolder(async (folder) =>
    withScratchIndex(await inOtherFolder(configured(repo, settings), folder), async (scratch) => {
      await scratch.git.run(['read-tree', ours]);
      // A newer git looks for the `merge` attribute on disk only.
      await checkOutFromIndex(scratch, await scratch.git.fields(['ls-files', '-z', '--', ':(glob)**/.gitattributes']));
      // A newer git also writes AUTO_MERGE, which would replace that of a real merge.
      await withScratchGitDir(scratch, ({ git }) =>
        git.run(['merge-recursive', base, '--', ours, theirs], { exitCodes: [0, 1] }),
      );
      const [conflicts, changes] = await Promise.all([readConflicts(scratch), readStaged(scratch, ours)]);
      const paths = conflicts.size ? await scratch.git.fields(['ls-files', '-z']) : [];
      return {
        merged: new Map(changes.filter(({ path }) => !conflicts.has(path)).map(({ path, to }) => [path, to])),
        conflicts,
        conflictFiles: await readFiles(folder, conflicts.keys()),
        clashes: collisions(paths, conflicts.keys()),
      };
    }),
  );
}

/** The files that `git checkout --merge` writes for these stages, made away from the user's files. */
export async function remergeFiles(
  repo: Repository,
  conflicts: Index,
  style?: ConflictStyle,
): Promise<Map<string, WrittenFile>> {
  if (!conflicts.size) return new Map();
  const paths = [...conflicts.keys()];
  const attributeFiles = [...new Set(paths.flatMap(ancestorsOf))].map((folder) => `${folder}/.gitattributes`);
  const attributes = await readIndex(repo, ['.gitattributes', ...attributeFiles]);
  return withTemporaryFolder(async (folder) =>
    withScratchIndex(await inOtherFolder(repo, folder), async (scratch) => {
      await stageEntries(
        scratch,
        Array.from(attributes, ([path, entries]) => [path, atStage(entries, 0)] as const),
      );
      await writeIndex(scratch, conflicts);
      // This is not yet the checkout that the user's hook is meant to hear of.
      const { git } = await withoutHooks(scratch);
      const args = [
        'checkout',
        '--quiet',
        style ? `--conflict=${style}` : '--merge',
        '--pathspec-from-file=-',
        '--pathspec-file-nul',
      ];
      await git.run(args, { input: joinFields(paths.map(literal)) });
      return readFiles(folder, paths);
    }),
  );
}

async function readFiles(folder: string, paths: Iterable<string>): Promise<Map<string, WrittenFile>> {
  const disk = new Disk(folder);
  const files = new Map<string, WrittenFile>();
  for (const path of paths) {
    const stat = disk.stat(path);
    if (stat?.isFile()) files.set(path, { bytes: await readFile(disk.locate(path)), mode: stat.mode & 0o777 });
  }
  return files;
}
