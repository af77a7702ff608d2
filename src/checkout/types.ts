export interface OpenOptions {
  gitPath?: string;
  /** Added to git's environment, for example to supply an askpass helper. */
  env?: Record<string, string>;
  /** Called after each git command. */
  onCommand?: (command: { folder: string; args: string[]; exitCode: number | null; milliseconds: number }) => void;
  /** How much undo history to keep. Read at each clean-up, so getters can follow a setting. */
  retention?: Retention;
}

export interface Retention {
  readonly days?: number;
  readonly bytes?: number;
}

export interface CheckoutService {
  /** What `run` would do. Changes nothing. */
  plan(request: Request): Promise<Plan>;
  run(request: Request, options?: RunOptions): Promise<Outcome>;
  undo(options?: ReplayOptions): Promise<Outcome>;
  redo(options?: ReplayOptions): Promise<Outcome>;
  /** The journal, newest first. */
  history(): Promise<HistoryEntry[]>;
  /** Deletes the journal's entries and the files that they saved. */
  clearHistory(): Promise<Outcome>;
  /** The parked sets of changes, newest first. */
  parked(): Promise<ParkedSet[]>;
  /** Where a file differs from a source, for a `restore-hunks` request. */
  hunks(query: HunkQuery): Promise<{ hunks: Hunk[]; problem?: Problem }>;
  /** The conflicted files and what their sides are. */
  conflicts(): Promise<Conflicts>;
  dispose(): void;
}

export interface RunOptions {
  /** Refuse with `stale-plan` if the operation would now lose anything that this plan did not show. */
  expect?: Plan;
  signal?: AbortSignal;
  /** Save nothing first: the answer to `too-large`. */
  withoutUndo?: boolean;
  onProgress?: (percent: number) => void;
}

export interface ReplayOptions {
  /** Overwrite later edits, after saving them for the opposite step. */
  force?: boolean;
  /** Refuse with `stale-plan` unless this entry is the next one. */
  entry?: string;
}

export type ConflictStyle = 'merge' | 'diff3' | 'zdiff3';
export type Place = 'worktree' | 'index' | 'both';

export interface Leaving {
  localChanges?: 'keep' | 'merge' | 'park' | 'discard';
  leaveCommits?: boolean;
  conflictStyle?: ConflictStyle;
  overwriteIgnored?: boolean;
  ignoreOtherWorktrees?: boolean;
  /** Defaults to git's `submodule.recurse`. */
  recurseSubmodules?: boolean;
}

export interface SwitchRequest extends Leaving {
  kind: 'switch';
  target: string;
  detach?: boolean;
  /** Defaults to git's `checkout.guess`. */
  guess?: boolean;
  /** With a remote branch as the target: also move its local branch up to it, if that loses no commit. */
  fastForward?: boolean;
}

export interface CreateRequest extends Leaving {
  kind: 'create';
  name: string;
  startPoint?: string;
  force?: boolean;
  track?: 'direct' | 'inherit' | false;
  orphan?: 'empty' | 'keep-files';
}

export interface RestoreRequest {
  kind: 'restore';
  paths?: string[];
  pathspecs?: string[];
  source?: string;
  to?: Place;
  overlay?: boolean;
  followRenames?: boolean;
  ignoreUnmerged?: boolean;
  /** Also restore paths outside the sparse checkout, or marked skip-worktree. */
  ignoreSkipWorktree?: boolean;
  /** Defaults to git's `submodule.recurse`. */
  recurseSubmodules?: boolean;
}

export interface HunkQuery {
  path: string;
  source?: string;
  to?: Place;
  followRenames?: boolean;
}

export interface RestoreHunksRequest extends HunkQuery {
  kind: 'restore-hunks';
  /** Ids from `hunks()`. */
  hunks?: string[];
  lines?: LineRange[];
}

/** Lines counted from 1, both ends included, of today's file or of the source's version. */
export interface LineRange {
  side: 'current' | 'source';
  first: number;
  last: number;
}

export interface Hunk {
  /** Changes when the hunk does. */
  id: string;
  /** Without lines, `line` is the one that the other side's lines would go before. The text is for display only. */
  current: { line: number; lines: string[] };
  source: { line: number; lines: string[] };
}

export type Request =
  | SwitchRequest
  | CreateRequest
  | RestoreRequest
  | RestoreHunksRequest
  | { kind: 'resolve'; paths: string[]; side: 'ours' | 'theirs'; stage?: boolean }
  | { kind: 'reconflict'; paths: string[]; style?: ConflictStyle }
  | { kind: 'export'; source: string; folder: string; paths?: string[] }
  | { kind: 'sparse'; folders: string[] | null }
  | { kind: 'branch'; name: string; startPoint?: string }
  | { kind: 'park' }
  | { kind: 'unpark'; id: string; conflictStyle?: ConflictStyle }
  | { kind: 'drop-parked'; id: string }
  | { kind: 'recover'; entry: string; file: string }
  | { kind: 'add-worktree'; target: string; folder: string; detach?: boolean }
  | { kind: 'update-submodules'; paths: string[] };

export type RequestOf<Kind extends Request['kind']> = Extract<Request, { kind: Kind }>;

export interface Change {
  path: string;
  action: 'create' | 'overwrite' | 'delete';
  losesWork: boolean;
}

export interface Plan {
  changes: Change[];
  /** What `run` would refuse with. */
  problem?: Problem;
  /** Files that would end in conflict. */
  conflicts?: string[];
  /** With `followRenames`: the files that had another name in the source. */
  renames?: [path: string, formerPath: string][];
  /** Commits that no ref would keep, newest first. */
  leftCommits?: string[];
  /** Identifies the work at risk, for `expect`. */
  fingerprints?: [path: string, fingerprint: string][];
}

export interface Outcome {
  status: 'done' | 'conflicts' | 'refused' | 'failed';
  problem?: Problem;
  notices: Problem[];
  /** The journal entry that was written, undone or redone. Absent when nothing changed. */
  entry?: string;
}

export interface Problem {
  code: string;
  message: string;
  paths?: string[];
  /** Full names of the refs concerned. */
  refs?: string[];
  commits?: string[];
  folder?: string;
  /** What git or a hook printed. */
  output?: string;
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
  /** The file or its staged version before the operation, or a version that an undo or redo replaced. */
  version: 'before' | 'staged' | 'replaced';
  size: number;
}

export interface ParkedSet {
  /** The stash's commit id. */
  id: string;
  /** The branch's name; absent for a set parked on a detached HEAD. */
  branch?: string;
  /** The commit that the changes were made on. */
  base: string;
  /** ISO 8601. */
  time: string;
}

export interface Conflicts {
  files: ConflictedFile[];
}

export interface ConflictedFile {
  path: string;
  origin: 'merge' | 'rebase' | 'cherry-pick' | 'revert' | 'am' | 'stash' | 'bring' | 'parked' | 'unknown';
  ours: ConflictSide;
  theirs: ConflictSide;
}

export interface ConflictSide {
  /** A branch, a commit or "Your changes". */
  name: string;
  /** What this side is in the operation, such as "the branch you are rebasing onto". */
  role: string;
  /** The commit that is being replayed, when `name` is its branch. */
  commit?: string;
  /** Absent when this side has no such file. */
  version?: { mode: string; oid: string };
}
