// A moment is the whole working state at one time: HEAD, the branches, the stashes, and the uncommitted work on top.
import { atStage, type IndexEntry } from '../../git/index/entries';
import type { BranchSettings } from '../../git/refs/branch-settings';
import type { Head } from '../../git/refs/head';
import { ancestorsOf } from '../../system/paths';
import type { Digest, RegularFile } from '../store/file-state';
import type { AgentEvent, SkippedFiles } from '../types/snapshots';

export type KeptFile =
  | RegularFile
  | { kind: 'link'; target: string }
  | { kind: 'absent' }
  /** Left out, or a submodule: a restore leaves it alone. */
  | { kind: 'not-kept' };

/** A submodule's commit and an intent to add have no content. */
export type KeptStage = IndexEntry & { content?: Digest };

/** A path with uncommitted work. */
export interface KeptPath {
  /** The file against the index. `ignored`: kept on request. `unsure`: only a filter could tell. */
  status: 'untracked' | 'ignored' | 'edited' | 'as-staged' | 'unsure';
  file: KeptFile;
  /** `committed`: nothing was staged. An empty list is a staged deletion. */
  index: KeptStage[] | 'committed' | 'not-kept';
  /** The blob that HEAD had. */
  base?: string;
  /** While the file has this size and these times, it need not be read again. */
  stamp?: string;
  /** When the path became work, if that was seen. */
  since?: number;
  /** The keys of the lines that the user typed in the editor. */
  typed?: number[];
  /** How often in a row a program has replaced the whole text. */
  rewrites?: number;
}

/** A file, or with a slash at its end a folder, of which the moment does not hold everything. The root is `''`. */
export interface LeftOut {
  /** `expired`: the copy made room. `unknown`: the first format did not say what it left out. */
  reason: SkippedFiles['reason'] | 'ignored' | 'expired' | 'unknown';
  /** The last snapshot that held the file. */
  keptIn?: string;
  /** A coding agent or an operation of ours had it ignored, so its copies stay. */
  isSpared?: boolean;
  /** For a folder that was once ignored: files made after this time were not. */
  bornBefore?: number;
}

export const STASH = 'stash ';

/** A branch by its full name, a stash as `stash <id>`, or the `autostash` of a rebase or merge. */
export interface KeptRef {
  tip: string;
  settings?: BranchSettings;
  message?: string;
}

export interface Rows {
  work: KeptPath;
  left: LeftOut;
  /** By reason: what the user is told of `left`. */
  skipped: Omit<SkippedFiles, 'reason'>;
  refs: KeptRef;
}

export const TABLES = ['work', 'left', 'skipped', 'refs'] as const;
export type Tables = { [Table in keyof Rows]: Map<string, Rows[Table]> };
/** Undefined removes a row. */
export type Changes = { [Table in keyof Rows]: Map<string, Rows[Table] | undefined> };
export type Work = Tables['work'];

export interface Header {
  time: string;
  /** The tree is known to have been like this at least until then. */
  until?: string;
  head: Head;
  /** Present during a merge, pick or rebase: the commits that it brings. */
  incoming?: string[];
  label?: string;
  event?: AgentEvent;
  /** A record that it builds on is damaged or gone, so rows are missing. */
  isPartial?: boolean;

  // The rest tells what happened since the moment before.

  /** Absent where it is not known, or was more than one of these. */
  source?: 'editor' | 'switchback' | 'outside';
  /** The paths whose version before had lines that nothing has now, with their number. */
  dropped?: [path: string, lines: number][];
  /** Versions that only commits or stashes hold now. They are judged again when those go. */
  intoGit?: [path: string, snapshot: string][];
  /** The refs that went although nobody threw them away: by our own operation, a rename or a pop. */
  explained?: string[];
  moved?: [from: string, to: string][];
  /** Nothing but removals have happened since this snapshot, so further ones are part of the same wipe. */
  wipeFrom?: string;
}

export interface Moment extends Tables {
  id: string;
  header: Header;
}

/** A moment, given as what changed since the one before it in a list. */
export interface Transition {
  id: string;
  header: Header;
  changes: Changes;
  /** Its record builds on no other. */
  isWhole: boolean;
}

export const emptyTables = (): Tables => ({ work: new Map(), left: new Map(), skipped: new Map(), refs: new Map() });
export const countRows = (tables: Changes): number => TABLES.reduce((sum, name) => sum + tables[name].size, 0);
const isEqual = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

export function applyChanges(tables: Tables, changes: Changes): void {
  for (const name of TABLES) {
    const table: Map<string, unknown> = tables[name];
    for (const [key, row] of changes[name]) {
      if (row) table.set(key, row);
      else table.delete(key);
    }
  }
}

export function changesBetween(before: Tables, after: Tables): Changes {
  const changes: Changes = emptyTables();
  for (const name of TABLES) {
    const table: Map<string, unknown> = changes[name];
    for (const [key, row] of after[name]) if (!isEqual(row, before[name].get(key))) table.set(key, row);
    for (const key of before[name].keys()) if (!after[name].has(key)) table.set(key, undefined);
  }
  return changes;
}

export interface Replayed {
  transition: Transition;
  /** The whole moment. The next one reuses these tables. */
  now: Tables;
  /** The paths whose file or staging changed, with what they were. */
  replaced: Map<string, KeptPath | undefined>;
  /** The refs that changed, with what they were. */
  replacedRefs: Map<string, KeptRef | undefined>;
}

/** Goes through a history, oldest first. */
export function* replay(history: Transition[]): Generator<Replayed> {
  const now = emptyTables();
  for (const transition of history) {
    const { work, refs } = transition.changes;
    const replaced: Replayed['replaced'] = new Map();
    for (const [path, kept] of work) if (!sameWork(now.work.get(path), kept)) replaced.set(path, now.work.get(path));
    const moved = [...refs].filter(([name, ref]) => ref?.tip !== now.refs.get(name)?.tip);
    const replacedRefs = new Map(moved.map(([name]) => [name, now.refs.get(name)]));
    applyChanges(now, transition.changes);
    yield { transition, now, replaced, replacedRefs };
  }
}

export function stagesOf(kept: KeptPath | undefined): KeptStage[] {
  return Array.isArray(kept?.index) ? kept.index : [];
}

export function stagedOf(kept: KeptPath | undefined): KeptStage | undefined {
  return atStage(stagesOf(kept), 0);
}

/** With no merge in progress, "theirs" came from the working tree or a stash, and is work as a staged version is. */
export function indexedWorkOf(kept: KeptPath | undefined, { incoming }: Header): KeptStage | undefined {
  return stagedOf(kept) ?? (incoming ? undefined : atStage(stagesOf(kept), 3));
}

export function contentsOf({ file, index }: KeptPath): Digest[] {
  const staged = Array.isArray(index) ? index.flatMap(({ content }) => content ?? []) : [];
  return file.kind === 'file' ? [file, ...staged] : staged;
}

export function hasText(file: KeptFile | undefined): boolean {
  return file?.kind === 'link' || (file?.kind === 'file' && file.size > 0);
}

/** Equal for equal content. */
export function contentKey(file: KeptFile | undefined): string | undefined {
  return file?.kind === 'file' ? file.sha256 : file?.kind === 'link' ? `link ${file.target}` : undefined;
}

export function sameKeptFile(a: KeptFile, b: KeptFile): boolean {
  return a.kind === 'file' && b.kind === 'file'
    ? a.sha256 === b.sha256 && a.mode === b.mode
    : a.kind === b.kind && contentKey(a) === contentKey(b);
}

export function sameWork(a: KeptPath | undefined, b: KeptPath | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && sameKeptFile(a.file, b.file) && isEqual(a.index, b.index));
}

/** Why a path that git did not track may be missing from a moment. */
export function leftOutAt(left: Tables['left'], path: string): LeftOut | undefined {
  const places = [path, `${path}/`, ...ancestorsOf(path).map((folder) => `${folder}/`), ''];
  return left.get(places.find((place) => left.has(place)) ?? '');
}

export function listSkipped({ skipped }: Pick<Tables, 'skipped'>): SkippedFiles[] {
  return [...skipped].map(([reason, group]) => ({ reason: reason as SkippedFiles['reason'], ...group }));
}
