import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

/** A suite's result. It travels through a file, since each suite runs in another process. */
export interface Tally {
  passed: number;
  failed: number;
}

export function writeTally(file: string, tally: Tally): void {
  // Renamed into place, so that a reader never sees half of it.
  writeFileSync(`${file}.part`, JSON.stringify(tally));
  renameSync(`${file}.part`, file);
}

export function readTally(file: string): Tally {
  if (!existsSync(file)) throw new Error('The suite ended without a result.');
  return JSON.parse(readFileSync(file, 'utf8')) as Tally;
}
