// A stretch of the History, from one moment to another.
import { contentKey, type KeptPath } from '../../snapshots/moment';

export interface Span {
  /** Stays the same while the row grows. */
  key: string;
  /** When it ended, or when an agent's turn or command began: what that caused comes after it. ISO 8601. */
  time: string;
  /** The moments just before and after it, where there are any. */
  from?: string;
  to?: string;
  branch?: string;
  /** The files that it may have changed. */
  paths: string[];
}

export function addPaths(span: Span, paths: string[]): void {
  if (paths.length) span.paths = [...new Set([...span.paths, ...paths])];
}

export function isOtherFile(old: KeptPath | undefined, now: KeptPath | undefined): boolean {
  const modeOf = (kept: KeptPath | undefined): number | undefined =>
    kept?.file.kind === 'file' ? kept.file.mode : undefined;
  return (
    old?.file.kind !== now?.file.kind || contentKey(old?.file) !== contentKey(now?.file) || modeOf(old) !== modeOf(now)
  );
}
