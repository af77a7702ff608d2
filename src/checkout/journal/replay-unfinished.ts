import { readFile } from 'node:fs/promises';
import { Disk } from '../../git/disk';
import { treeOf } from '../../git/head';
import { readBlob } from '../../git/objects';
import { offline, type Repository } from '../../git/repository';
import { inSlices } from '../../git/slices';
import { readTree, type TreeEntry } from '../../git/trees';
import { filesDifferingFrom } from '../../git/working-files';
import { describeFile, type FileState, sameFile } from '../writes/file-state';
import type { JournalRecord } from './record';
import { addObstacles, type PathSurvey, surveyIndex } from './replay-paths';

/** Only so many files can have been cut short: one for each of git's checkout workers. */
const MOST_PARTIAL_FILES = 64;
const LARGEST_PARTIAL_FILE = 64 * 1024 * 1024;

/**
 * The steps that roll back an operation that broke off at an unknown point. A file is git's doing if it is missing, or
 * is a version that git was writing, or the start of one. Anything else is the user's.
 */
export async function surveyUnfinished(
  repo: Repository,
  record: JournalRecord,
  survey: PathSurvey,
  headMoved: boolean,
): Promise<PathSurvey> {
  const { files, index } = survey;
  const disk = new Disk(repo.root, files.keys());
  const suspects = new Set<string>();
  await inSlices(files, async ([path, { expected, wanted, implied }]) => {
    const stat = disk.stat(path);
    if (!stat || stat.isDirectory()) {
      if (
        wanted.kind === (stat ? 'folder' : 'absent') ||
        (stat && wanted.kind === 'absent' && expected?.kind === 'absent')
      )
        files.delete(path);
    } else if (implied && stat.ctimeMs < record.startedAt) files.delete(path);
    else {
      const now = implied ? undefined : await describeFile(disk, path, stat);
      if (now && sameFile(now, wanted)) files.delete(path);
      else if (stat.size && !(now && expected && sameFile(now, expected))) suspects.add(path);
    }
  });

  const comparable = await clearGitsWrites(repo, record, files, suspects);
  for (const path of suspects) {
    const step = files.get(path);
    // Git refuses before it touches an edited file, so such a file needs no rolling back.
    if (step?.implied && !headMoved && comparable) files.delete(path);
    else if (step) step.unexpected = true;
  }
  await addObstacles(disk, files);
  await surveyIndex(repo, index);
  for (const [path, { implied, unexpected }] of index) if (implied && unexpected && !headMoved) index.delete(path);
  const edited = [...files].filter(([path, { unexpected }]) => unexpected && (comparable || !suspects.has(path)));
  return { files, index, edited: edited.map(([path]) => path).sort() };
}

/** Takes git's own writes out of `suspects`. False if a broken filter makes it impossible to tell. */
async function clearGitsWrites(
  repo: Repository,
  { head }: JournalRecord,
  files: PathSurvey['files'],
  suspects: Set<string>,
): Promise<boolean> {
  const blobsOf = (
    pick: (step: { expected?: FileState; wanted: FileState }) => FileState | undefined,
  ): Map<string, TreeEntry> =>
    new Map(
      [...suspects].flatMap((path) => {
        const step = files.get(path);
        const state = step && pick(step);
        return state?.kind === 'blob' ? [[path, state]] : [];
      }),
    );
  const trees = await Promise.all(
    [head.before, head.after].map((side) => readTree(repo, treeOf(repo, side), [...suspects])),
  );
  const candidates = [blobsOf(({ expected }) => expected), blobsOf(({ wanted }) => wanted), ...trees];
  try {
    for (const versions of candidates) {
      const open = new Map([...versions].filter(([path]) => suspects.has(path)));
      const differing = await filesDifferingFrom(repo, open);
      for (const path of open.keys()) if (!differing.has(path)) suspects.delete(path);
    }
  } catch {
    return false;
  }
  for (const path of [...suspects].slice(0, MOST_PARTIAL_FILES)) {
    const version = files.get(path)?.expected;
    if (version?.kind === 'blob' && (await isStartOf(repo, path, version))) suspects.delete(path);
  }
  return true;
}

async function isStartOf(repo: Repository, path: string, { oid }: TreeEntry): Promise<boolean> {
  const disk = new Disk(repo.root);
  const stat = disk.stat(path);
  // Git writes whole blocks, so any other length is an edit.
  if (!stat?.isFile() || stat.size % 4096 || stat.size > LARGEST_PARTIAL_FILE) return false;
  const [written, whole] = await Promise.all([
    readFile(disk.locate(path)),
    readBlob(offline(repo), oid, path).catch(() => undefined),
  ]);
  return whole?.subarray(0, written.length).equals(written) ?? false;
}
