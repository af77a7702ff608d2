import type { SkippedFiles, SnapshotLimits } from '../types/snapshots';

export type Limits = Required<SnapshotLimits>;

const MEGABYTE = 2 ** 20;
const NAMED = 100;

export function limitsOf(given: SnapshotLimits = {}): Limits {
  const or = (value: unknown, fallback: number): number => (typeof value === 'number' && value >= 0 ? value : fallback);
  return {
    fileBytes: or(given.fileBytes, 10 * MEGABYTE),
    files: or(given.files, 5000),
    bytes: or(given.bytes, 500 * MEGABYTE),
    days: or(given.days, 14),
  };
}

export class Skipped {
  private readonly groups = new Map<SkippedFiles['reason'], SkippedFiles>();

  add(reason: SkippedFiles['reason'], paths: readonly string[]): void {
    const group = this.groups.get(reason) ?? { reason, count: 0, paths: [] };
    group.count += paths.length;
    group.paths.push(...paths.slice(0, NAMED - group.paths.length));
    if (paths.length || reason === 'untracked-off') this.groups.set(reason, group);
  }

  list(): SkippedFiles[] {
    return [...this.groups.values()];
  }
}
