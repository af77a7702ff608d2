import { asStaged, atStage } from '../../git/index-entries';
import { type MergeInput, type MergeResult, mergeTrees } from '../../git/merge';
import { collisions } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { diffTrees, readTree, sameEntry, type TreeEntry } from '../../git/trees';
import { checkoutOf } from '../writes/file-state';
import { pathsWith, type Write, type Writes } from '../writes/writes';

export interface WorkToMerge extends Pick<MergeInput, 'base' | 'labels' | 'style'> {
  onto: string;
  staged: string;
  /** Holds the untracked files too. */
  working: string;
  untracked: ReadonlySet<string>;
}

export interface MergedWork {
  /** To be made on a clean checkout of `onto`. */
  writes: Writes;
  conflicts: string[];
  /** Paths whose staged version has no place in the result. */
  unstaged: string[];
  clashes: string[];
}

/** Carries uncommitted work to another commit. The index and the files are merged apart, so what was staged stays staged. */
export async function mergeWork(repo: Repository, work: WorkToMerge): Promise<MergedWork> {
  const { base, onto, labels, style } = work;
  const merge = async (theirs: string): Promise<MergeResult> => {
    const changes = await diffTrees(repo, base, theirs);
    if (changes.length && base !== onto) return mergeTrees(repo, { base, ours: onto, theirs, labels, style });
    return {
      merged: new Map(changes.map(({ path, to }) => [path, to])),
      conflicts: new Map(),
      conflictFiles: new Map(),
      clashes: [],
    };
  };
  const files = await merge(work.working);
  const index = work.staged === work.working ? files : await merge(work.staged);
  const paths = [...new Set([...files.merged.keys(), ...files.conflicts.keys(), ...index.merged.keys()])];
  const target = await readTree(repo, onto, paths);
  const resultIn = ({ merged }: MergeResult, path: string): TreeEntry | undefined =>
    merged.has(path) ? merged.get(path) : target.get(path);

  const writes: Writes = new Map();
  for (const path of paths) {
    const [file, staged] = [resultIn(files, path), resultIn(index, path)];
    const isIntent = file && !staged && !target.has(path) && !work.untracked.has(path);
    const entries = isIntent
      ? [{ mode: file.mode, oid: repo.emptyBlob, stage: 0, intentToAdd: true as const }]
      : asStaged(staged);
    writes.set(
      path,
      files.conflicts.has(path) ? conflictWrite(files, path) : { file: checkoutOf(file), index: entries },
    );
  }

  const stagedVersions = new Map((await diffTrees(repo, base, work.staged)).map(({ path, to }) => [path, to]));
  const isInConflict = (path: string): boolean =>
    files.conflicts.has(path) && sameEntry(stagedVersions.get(path), atStage(files.conflicts.get(path), 3));
  const unstaged = [...new Set([...index.conflicts.keys(), ...files.conflicts.keys()])].filter(
    (path) => stagedVersions.get(path) && !isInConflict(path),
  );
  const indexed = pathsWith(writes, (write) => write.index?.length);
  const clashes = [...new Set([...files.clashes, ...index.clashes, ...collisions(indexed, indexed)])];
  return { writes, conflicts: [...files.conflicts.keys()], unstaged, clashes };
}

export function conflictWrite(
  { conflicts, conflictFiles }: Pick<MergeResult, 'conflicts' | 'conflictFiles'>,
  path: string,
): Write {
  const index = conflicts.get(path) ?? [];
  const [ours, theirs] = [atStage(index, 2), atStage(index, 3)];
  const written = conflictFiles.get(path);
  if (!written || !ours || !theirs) return { file: checkoutOf(ours ?? theirs), index };
  return { file: { kind: 'bytes', ...written }, index };
}
