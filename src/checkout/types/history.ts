export interface Retention {
  readonly days?: number;
  readonly bytes?: number;
}

export interface ReplayOptions {
  /** Overwrite later edits, after saving them for the opposite step. */
  force?: boolean;
  /** Refuse with `stale-plan` unless this entry is the next one. */
  entry?: string;
  /** Take `entry` although it is not the next one. Later operations stay as they are. */
  outOfOrder?: boolean;
}

export interface HistoryEntry {
  id: string;
  title: string;
  /** ISO 8601. */
  time: string;
  state: 'done' | 'undone' | 'unfinished' | 'running' | 'rolled-back' | 'damaged' | 'newer-version';
  files: SavedFile[];
}

export interface SavedFile {
  /** For a `recover` request. */
  id: string;
  path: string;
  /** The file or its staged version before the operation, or a later version that it or its undo replaced. */
  version: 'before' | 'staged' | 'replaced';
  size: number;
}
