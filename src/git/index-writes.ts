import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { joinFields } from './bytes';
import { Disk } from './disk';
import { asStaged, type Index, type IndexEntry } from './index-entries';
import { literal, parentOf } from './paths';
import { configured, type Repository } from './repository';
import { usingWorktree, withScratchIndex, withTemporaryFolder } from './scratch';
import { SYMLINK, type TreeEntry } from './trees';

export type Entries = Iterable<readonly [string, TreeEntry | undefined]>;

/** Gives each path exactly these entries and stages. No entries removes the path. */
export async function writeIndex(repo: Repository, index: Index): Promise<void> {
  if (!index.size) return;
  const absent = `0 ${'0'.repeat(repo.emptyBlob.length)} 0`;
  const rows = [...index].flatMap(([path, entries]) => entries.map((entry) => ({ path, entry })));
  // A plain entry replaces whatever is there; removing it first would shift the whole index twice for each path.
  const removals = [...index].filter(([, [first]]) => !first || first.stage > 0 || first.intentToAdd);
  const lines = [
    ...removals.map(([path]) => `${absent}\t${path}`),
    ...rows
      .filter(({ entry }) => !entry.intentToAdd)
      .map(({ path, entry }) => `${entry.mode} ${entry.oid} ${entry.stage}\t${path}`),
  ];
  await repo.git.run(['update-index', '-z', '--index-info'], { input: joinFields(lines) });
  await addIntents(
    repo,
    rows.filter(({ entry }) => entry.intentToAdd),
  );
}

/** Comes after the files are in place and the index is refreshed: git never looks at a flagged file again. */
export async function writeFlags({ git }: Repository, index: Index): Promise<void> {
  for (const [flag, option] of [
    ['assumeUnchanged', '--assume-unchanged'],
    ['skipWorktree', '--skip-worktree'],
  ] as const) {
    const paths = [...index].filter(([, [entry]]) => entry?.[flag] && entry.stage === 0).map(([path]) => path);
    if (paths.length) await git.run(['update-index', option, '-z', '--stdin'], { input: joinFields(paths) });
  }
}

export function stageEntries(repo: Repository, entries: Entries): Promise<void> {
  return writeIndex(repo, new Map(Array.from(entries, ([path, entry]) => [path, asStaged(entry)])));
}

/** Only `git add` can record an intent, and only for a file that exists, so it is shown stand-ins. */
async function addIntents(repo: Repository, rows: { path: string; entry: IndexEntry }[]): Promise<void> {
  if (!rows.length) return;
  await withTemporaryFolder(async (folder) => {
    const disk = new Disk(folder);
    for (const { path, entry } of rows) {
      await mkdir(disk.locate(parentOf(path)), { recursive: true });
      if (entry.mode === SYMLINK) await symlink('.', disk.locate(path));
      else await writeFile(disk.locate(path), '', { mode: parseInt(entry.mode.slice(3), 8) });
    }
    await usingWorktree(repo, folder).git.run(
      ['add', '--intent-to-add', '--force', '--sparse', '--pathspec-from-file=-', '--pathspec-file-nul'],
      { input: joinFields(rows.map(({ path }) => literal(path))) },
    );
  });
}

/** Writes the index's version of each path over whatever is on disk. */
export async function checkOutFromIndex({ git }: Repository, paths: string[]): Promise<void> {
  if (paths.length)
    await git.run(['checkout-index', '--force', '--index', '-z', '--stdin'], { input: joinFields(paths) });
}

/** Writes these versions as a checkout would, and leaves the index alone. */
export async function checkOutEntries(repo: Repository, entries: Map<string, TreeEntry>): Promise<void> {
  if (!entries.size) return;
  await withScratchIndex(repo, async (scratch) => {
    await stageEntries(scratch, entries);
    await checkOutFromIndex(scratch, [...entries.keys()]);
  });
}

/** Records the files' current times, which spares later commands from reading them. Never needed for correctness. */
export async function refreshIndex(repo: Repository): Promise<void> {
  await repo.git.run(['update-index', '-q', '--unmerged', '--ignore-submodules', '--refresh'], {
    exitCodes: [0, 1, 128],
  });
}

/** The tree of `base` with `entries` replaced, and `files` taken from the working tree. */
export function buildTree(repo: Repository, base: string, entries: Entries, files: string[] = []): Promise<string> {
  // safecrlf would refuse a file with mixed line ends, whose exact bytes the journal keeps.
  return withScratchIndex(configured(repo, { config: { 'core.safecrlf': 'false' } }), async (scratch) => {
    await scratch.git.run(['read-tree', base]);
    await stageEntries(scratch, entries);
    if (files.length)
      await scratch.git.run(['update-index', '--add', '--replace', '-z', '--stdin'], { input: joinFields(files) });
    return scratch.git.text(['write-tree', '--missing-ok']);
  });
}
