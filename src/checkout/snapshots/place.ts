// What can be known of the snapshots without loading the rest.
import { createHash } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, relative } from 'node:path';
import type { Repository } from '../../git/run/repository';
import { type Location, namesIn, switchbackFolder } from '../store/folders';

export function storeFolder(repo: Location, ...below: string[]): string {
  return switchbackFolder(repo, 'snapshots', ...below);
}

/** What Switchback keeps for the user, outside any repository. */
export function stateFolder(...below: string[]): string {
  const given = (name: string): string | undefined =>
    isAbsolute(process.env[name] ?? '') ? process.env[name] : undefined;
  const usual =
    process.platform === 'win32'
      ? (given('LOCALAPPDATA') ?? join(homedir(), 'AppData', 'Local'))
      : join(homedir(), ...(process.platform === 'darwin' ? ['Library', 'Application Support'] : ['.local', 'state']));
  return join(given('XDG_STATE_HOME') ?? usual, 'switchback', ...below);
}

/** In such a working tree, what we write there would be work itself. */
export function holdsStateFolder(root: string): boolean {
  const below = relative(root, stateFolder());
  return !below.startsWith('..') && !isAbsolute(below);
}

/** Where each working tree has a second copy. */
export function secondCopiesFolder(): string {
  return stateFolder('snapshots');
}

/** A second copy's folder is named for the place of its working tree, and then for its store. */
export function placeKey(root: string): string {
  return createHash('sha256').update(root).digest('hex').slice(0, 16);
}

/** The folders of the second copies that were made at this place. */
export function secondCopiesOf(root: string): string[] {
  const folder = secondCopiesFolder();
  try {
    return namesIn(folder).flatMap((name) => (name.startsWith(`${placeKey(root)}-`) ? join(folder, name) : []));
  } catch {
    // The first copy works without it.
    return [];
  }
}

/** Whether there are moments, here or from a repository that stood here before. */
export function holdsAny(repo: Pick<Repository, 'gitDir' | 'root'>): boolean {
  return namesIn(storeFolder(repo, 'list')).length > 0 || secondCopiesOf(repo.root).length > 0;
}

/** Whether the store has seen the tree, and so would find a loss at its next look. */
export function knowsTheTree(repo: Location): boolean {
  return existsSync(storeFolder(repo, 'present.json'));
}

export function hasHookFailed(repo: Location): boolean {
  return existsSync(storeFolder(repo, 'hook-failures.json'));
}

export function isHomeFolder(folder: string): boolean {
  return existsSync(homedir()) && realpathSync.native(homedir()) === realpathSync.native(folder);
}
