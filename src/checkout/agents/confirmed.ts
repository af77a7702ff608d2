// What git last told the hook of each working tree. It is kept in the state folder, where an agent's sandbox does not reach.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ageOf, HOUR } from '../snapshots/limits';
import { holdsStateFolder, placeKey, stateFolder } from '../snapshots/place';
import type { Records } from '../snapshots/records';
import { Store } from '../snapshots/store';
import { namesIn } from '../store/folders';

export type Confirmed = Records['confirmed'];

const TERM = HOUR;

const allFolder = (): string => stateFolder('confirmed');
const storeOf = (root: string): Store => new Store(join(allFolder(), placeKey(root)));
const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });

export function readConfirmed(root: string): Confirmed | undefined {
  try {
    const confirmed = storeOf(root).read('confirmed');
    return confirmed && ageOf(confirmed.time) < TERM ? confirmed : undefined;
  } catch {
    return undefined;
  }
}

/** Never rejects: without it the hook is only slower. */
export async function keepConfirmed(root: string, facts: Omit<Confirmed, 'time'>): Promise<void> {
  if (holdsStateFolder(root)) return;
  try {
    removeExpired();
    await storeOf(root).write('confirmed', { ...facts, time: new Date().toISOString() });
  } catch {
    // The folder cannot be written to, or another hook is clearing it.
  }
}

function removeExpired(): void {
  for (const name of namesIn(allFolder())) {
    const folder = join(allFolder(), name);
    if (ageOf(statSync(folder).mtimeMs) >= TERM) remove(folder);
  }
}

export function forgetConfirmed(): void {
  remove(allFolder());
}
