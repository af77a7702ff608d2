import { Replay } from '../journal/replay';
import { nextEntry } from '../journal/undo';
import type { Service } from '../service';
import type { Problem } from '../types';

export interface NextReplay {
  entry: string;
  title: string;
  /** Slow for a large operation, so it is worked out on demand. */
  affectedPaths(): Promise<string[]>;
}

/** What an undo or a redo would take now. */
export async function nextReplay({ repo }: Service, direction: 'undo' | 'redo'): Promise<NextReplay | undefined> {
  const { entry } = await nextEntry(repo, direction);
  return (
    entry && {
      entry: entry.id,
      title: entry.record.summary.title,
      affectedPaths: async () =>
        (await Replay.survey(repo, entry, direction === 'undo' ? 'before' : 'after')).affectedPaths,
    }
  );
}

/** Whether to offer `force` after this refusal of an undo or redo. Commits that no branch keeps are never risked. */
export function canForceReplay({ code, commits }: Problem): boolean {
  return !commits && ['changed-since', 'damaged-record', 'held-by-worktree'].includes(code);
}
