import type { Problem } from './outcomes';

/** Read at each snapshot, so getters can follow a setting. */
export interface SnapshotLimits {
  /** Larger files are skipped. */
  readonly fileBytes?: number;
  /** How many untracked files a snapshot holds. Tracked ones do not count. */
  readonly files?: number;
  /** The size of the whole store. */
  readonly bytes?: number;
  readonly days?: number;
  /** Patterns, as in `.gitignore`, for ignored files that are kept all the same. Git's `switchback.keepIgnored` adds more. */
  readonly keepIgnored?: string[];
  /** Whether the present work and the marked losses are also kept in the user's state folder. They are by default. */
  readonly secondCopy?: boolean;
  /** Whether the start of a coding agent's prompts and commands is kept. It is by default. */
  readonly agentText?: boolean;
}

export interface Snapshot {
  id: string;
  /** ISO 8601. */
  time: string;
  paths: string[];
  /** The first ten of `paths` that differ from the snapshot before. */
  changed: string[];
  /** The branch's name; absent on a detached HEAD. */
  branch?: string;
  skipped: SkippedFiles[];
}

export interface SkippedFiles {
  reason: 'file-size' | 'file-count' | 'total-size' | 'unreadable' | 'once-ignored' | 'repository' | 'untracked-off';
  count: number;
  /** The first hundred. */
  paths: string[];
}

export interface Loss {
  /** The last snapshot that has the work. */
  snapshot: string;
  /** When it was found gone. ISO 8601. */
  time: string;
  paths: string[];
  /** Taken back in the same step, with no content lost: deletions, modes and empty files. */
  alongside: string[];
  /** Files and folders that went too, but were past a limit and have no copy. */
  uncopied?: string[];
  /** A reset that left commits nowhere in the same step. With one, `paths` can be empty. */
  reset?: { ref: string; before: string; after: string; commits: number };
  /** The command that a coding agent was running. */
  command?: string;
}

export interface SnapshotListener {
  /** Work has gone, and the user is to be told. The oldest comes first. */
  onLoss?(losses: Loss[]): void;
  /** The moments or the marked losses are other than they were. */
  onChange?(): void;
  /** Snapshots have failed several times in a row, or (with nothing) work again. */
  onTrouble?(problem: Problem | undefined): void;
}

/** Its paths are relative to the root, with forward slashes. */
export interface SnapshotFollower {
  /** A file watcher has reported this file or folder. */
  changed(path: string): void;
  /** The user has saved or deleted these in the editor: what came is typed, and what went raises no notice. */
  changedByHand(paths: string[]): void;
  dispose(): void;
}

/** What a coding agent was about to do when a moment was taken. */
export interface AgentEvent {
  kind: 'prompt' | 'tool' | 'stop';
  agent?: string;
  /** Tells apart agents that work in one tree at the same time. */
  session?: string;
  /** The start of the prompt or the command. */
  text?: string;
}

/** The second copy of a working tree that is gone. */
export interface StrandedWork {
  id: string;
  /** Where the working tree was. */
  root: string;
  /** ISO 8601. */
  time: string;
  paths: string[];
}

export interface LostObject {
  /** Git's object id. */
  id: string;
  kind: 'commit' | 'stash' | 'file';
  /** ISO 8601. For a file, when git last wrote it. */
  time: string;
  /** A commit's subject, a stash's message, or a file's first line. */
  title: string;
  /** The kept commit that a commit or a stash grew from. */
  base?: string;
  /** How many commits are lost with this one. */
  commits?: number;
  /** Their subjects, this one's first. */
  subjects?: string[];
  /** The branches that they were on, as far as the reflogs and the History remember. */
  branches?: string[];
  /** The commit that holds a stash's untracked files. */
  untracked?: string;
  /** A file's size. */
  size?: number;
}
