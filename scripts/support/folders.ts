import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const projectRoot = path.resolve(__dirname, '..', '..');

/** Downloads live here, shared by every clone and safe from `npm ci`. */
export function cacheFolder(): string {
  return path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'switchback');
}

const temporaryFolders: string[] = [];

/** A new folder that is removed when this process exits. The path is real, as git reports it. */
export function temporaryFolder(purpose: string, parent = os.tmpdir()): string {
  mkdirSync(parent, { recursive: true });
  const folder = realpathSync.native(mkdtempSync(path.join(parent, `switchback-${purpose}-`)));
  if (temporaryFolders.length === 0) process.on('exit', () => temporaryFolders.forEach(removeOrLeave));
  temporaryFolders.push(folder);
  return folder;
}

/** A folder that Windows still holds must not fail a finished run, or keep the others from going. */
function removeOrLeave(folder: string): void {
  try {
    removeFolder(folder);
  } catch (error) {
    console.error(`Could not remove ${folder}: ${(error as Error).message}`);
  }
}

export function removeFolder(folder: string): void {
  // A process that is just ending may still write there, or on Windows hold a file open.
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
