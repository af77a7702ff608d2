import { isDeepStrictEqual } from 'node:util';
import { Disk } from '../../git/disk';
import { asStaged, type IndexEntry, readIndex, sameStages } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import { inSlices } from '../../git/slices';
import type { TreeChange, TreeEntry } from '../../git/trees';
import { WorkingFiles } from '../../git/working-files';
import { ABSENT, checkoutOf, describeFile, type FileState, hasContent, sameFile } from '../writes/file-state';
import { entriesInTheWay, obstaclesTo } from '../writes/writes';
import type { JournalRecord, Side } from './record';

export interface Step<State> {
  /** Absent when the operation never finished and did not say what it intended. */
  expected?: State;
  wanted: State;
  /** Follows HEAD, and so is not in the record. */
  implied: boolean;
  /** What is there is not what was expected. It is saved before it is overwritten. */
  unexpected?: boolean;
}

export type IndexStep = Step<IndexEntry[]> & { now: IndexEntry[] };

/** What an undo or redo does to files and the index. */
export interface PathSurvey {
  files: Map<string, Step<FileState>>;
  index: Map<string, IndexStep>;
  /** Paths with later work, which only force overwrites. */
  edited: string[];
}

/** The steps from one side of the record to the other, before looking at what is there. */
export function listSteps(record: JournalRecord, changes: TreeChange[], from: Side, to: Side): PathSurvey {
  const survey: PathSurvey = { files: new Map(), index: new Map(), edited: [] };
  for (const change of changes) {
    survey.files.set(change.path, { expected: checkoutOf(change.from), wanted: checkoutOf(change.to), implied: true });
    survey.index.set(change.path, {
      expected: asStaged(change.from),
      wanted: asStaged(change.to),
      implied: true,
      now: [],
    });
  }
  for (const { path, file, index } of record.paths) {
    if (file) survey.files.set(path, { expected: file[from], wanted: file[to] ?? file.before, implied: false });
    if (index)
      survey.index.set(path, { expected: index[from], wanted: index[to] ?? index.before, implied: false, now: [] });
    // An unfinished operation may have passed through other states on its way to an equal one.
    if (record.state === 'running' && file?.before.kind !== 'untouched') continue;
    if (file?.after && sameFile(file.before, file.after)) survey.files.delete(path);
    if (index && isDeepStrictEqual(index.before, index.after)) survey.index.delete(path);
  }
  return survey;
}

/** Reads the index, drops the steps that are already made, and adds the removal of entries that are in the way. */
export async function surveyIndex(repo: Repository, steps: PathSurvey['index']): Promise<void> {
  const index = await readIndex(repo, [...steps.keys()]);
  const writes = new Map(Array.from(steps, ([path, { wanted }]) => [path, { index: wanted }]));
  for (const [path, now] of await entriesInTheWay(repo, writes, index)) {
    if (!steps.has(path)) steps.set(path, { expected: [], wanted: [], implied: true, now });
  }
  for (const [path, step] of steps) {
    step.now = index.get(path) ?? step.now;
    if (isDeepStrictEqual(step.now, step.wanted)) steps.delete(path);
    else
      step.unexpected = !(step.expected && sameStages(step.now, step.expected)) && !sameStages(step.now, step.wanted);
  }
}

/** Adds the removal of files that have appeared where a wanted file or its folder must go. */
export async function addObstacles(disk: Disk, steps: PathSurvey['files']): Promise<void> {
  const writes = new Map(Array.from(steps, ([path, { wanted }]) => [path, { file: wanted }]));
  for (const path of await obstaclesTo(disk, writes)) {
    if (!steps.has(path))
      steps.set(path, { expected: ABSENT, wanted: ABSENT, implied: true, unexpected: disk.hasFile(path) });
  }
}

/** The steps for an operation that finished, where anything unexpected is later work. */
export async function surveyFinished(repo: Repository, survey: PathSurvey): Promise<PathSurvey> {
  const { files, index } = survey;
  const blobs = (side: 'expected' | 'wanted', steps: Iterable<[string, Step<FileState>]>): [string, TreeEntry][] =>
    [...steps].flatMap(([path, step]) => (step[side]?.kind === 'blob' ? [[path, step[side]]] : []));
  const working = await WorkingFiles.read(
    repo,
    blobs('expected', files).map(([path]) => path),
  );
  const differing = await working.differingFrom(blobs('expected', files));
  const disk = new Disk(repo.root, files.keys());

  await inSlices(files, async ([path, step]) => {
    const { expected = ABSENT, wanted } = step;
    if (expected.kind === 'blob' && !differing.has(path)) return;
    if (!hasContent(expected) && !disk.hasFile(path)) return;
    const now = await describeFile(disk, path);
    if (sameFile(now, expected)) return;
    // Outside a sparse checkout the file was never written; the record has to say so for the way back.
    if (now.kind === 'absent' && working.index.get(path)?.[0]?.skipWorktree)
      Object.assign(step, { expected: now, implied: false });
    else if (sameFile(now, wanted)) files.delete(path);
    else step.unexpected = true;
  });
  await addObstacles(disk, files);
  await surveyIndex(repo, index);
  const edited = [...files, ...index].filter(([, { unexpected }]) => unexpected).map(([path]) => path);
  return { files, index, edited: [...new Set(edited)].sort() };
}
