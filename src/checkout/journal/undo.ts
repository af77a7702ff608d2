import { treeOf } from '../../git/head';
import type { Repository } from '../../git/repository';
import { diffTrees } from '../../git/trees';
import { notices } from '../notices';
import { problems, refuse } from '../problems';
import type { Outcome, Problem, ReplayOptions } from '../types';
import { readHeldIndex, recordHeldIndex, releaseIndex } from './held-index';
import { isUnfinished, type JournalRecord } from './record';
import { Replay } from './replay';
import { entriesFolder, type Entry, entryIds, readRecord, writeRecord } from './store';

export type Direction = 'undo' | 'redo';

/** The entry that the next undo or redo takes, and what had to be skipped to reach it. */
export async function nextEntry(
  repo: Repository,
  direction: Direction,
): Promise<{ entry?: Entry; skipped: Problem[] }> {
  const skipped: Problem[] = [];
  let newest: string | undefined;
  let redoable: Entry | undefined;
  for (const id of entryIds(repo)) {
    newest ??= id;
    const record = await readRecord(repo, id);
    if (typeof record === 'string') {
      skipped.push(notices[record === 'damaged' ? 'damagedRecord' : 'newerRecord'](entriesFolder(repo, id)));
    } else if (record.state === 'done' || isUnfinished(record)) {
      return { entry: direction === 'undo' ? { id, record } : redoable, skipped };
    } else if (record.state === 'undone' && record.undoneAt === newest) redoable = { id, record };
  }
  return { entry: direction === 'redo' ? redoable : undefined, skipped };
}

/** Needs the writer lock. */
export async function undoOrRedo(repo: Repository, direction: Direction, options: ReplayOptions): Promise<Outcome> {
  const { entry, skipped } = await nextEntry(repo, direction);
  if (!entry) {
    return {
      status: 'refused',
      problem: direction === 'undo' ? problems.nothingToUndo() : problems.nothingToRedo(),
      notices: skipped,
    };
  }
  if (options.entry !== undefined && options.entry !== entry.id) refuse(problems.notNextEntry());
  const { id, record } = entry;
  const neverFinished = record.state === 'running';
  if (neverFinished) {
    const changes = await diffTrees(repo, treeOf(repo, record.head.before), treeOf(repo, record.head.after));
    await recordHeldIndex(repo, entry, changes, await readHeldIndex(repo, entry, changes));
  }

  const replay = await Replay.survey(repo, entry, direction === 'undo' ? 'before' : 'after');
  if (replay.objection && options.force !== true)
    return { status: 'refused', problem: replay.objection, notices: skipped };
  skipped.push(...(await replay.prepare({ force: options.force === true })));
  try {
    const found = await replay.apply({ runHook: !neverFinished });
    if (neverFinished) keepOnlyLaterWork(record);
    record.state = direction === 'redo' ? 'done' : neverFinished && !replay.savesLaterWork ? 'rolled-back' : 'undone';
    record.undoneAt = record.state === 'undone' ? entryIds(repo).next().value : undefined;
    await writeRecord(repo, entry);
    await releaseIndex(repo, id);
    return { status: 'done', notices: [...skipped, ...found], entry: id };
  } catch (error) {
    return { status: 'failed', problem: problems.brokeOff(error), notices: skipped, entry: id };
  }
}

/** Half an operation cannot be redone. What a redo brings back is the later work that the rollback overwrote. */
export function keepOnlyLaterWork(record: JournalRecord): void {
  record.head.after = record.head.before;
  record.facets = [];
  for (const { file, index } of record.paths) {
    const isLaterWork = file?.after?.kind === 'link' || (file?.after?.kind === 'file' && file.after.copy);
    if (file && !isLaterWork) file.after = file.before;
    if (index) index.after = index.before;
  }
}
