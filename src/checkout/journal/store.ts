import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { open, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../../git/disk';
import type { Repository } from '../../git/repository';
import type { JournalRecord } from './record';
import { parseRecord, type Unreadable } from './record-check';

export const OWNER_ONLY_FOLDER = 0o700;
export const OWNER_ONLY_FILE = 0o600;
const RECORD = 'record.json';
const ENTRY_ID = /^\d+-[0-9a-f]+$/;

export interface Entry {
  id: string;
  record: JournalRecord;
}

type Location = Pick<Repository, 'gitDir'>;

export function journalFolder({ gitDir }: Location, ...below: string[]): string {
  return join(gitDir, 'switchback', ...below);
}

export function entriesFolder(repo: Location, ...below: string[]): string {
  return journalFolder(repo, 'entries', ...below);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
    throw error;
  }
}

/** Newest first, with the folders of saves that never reached their record. */
export function listEntryFolders(repo: Location): string[] {
  return namesIn(entriesFolder(repo))
    .filter((name) => ENTRY_ID.test(name))
    .sort((a, b) => parseInt(b) - parseInt(a));
}

export function hasRecord(repo: Location, id: string): boolean {
  return ENTRY_ID.test(id) && existsSync(entriesFolder(repo, id, RECORD));
}

/** Newest first. */
export function* entryIds(repo: Location): Generator<string, undefined> {
  for (const id of listEntryFolders(repo)) if (hasRecord(repo, id)) yield id;
}

export async function readRecord(repo: Location, id: string): Promise<JournalRecord | Unreadable> {
  return parseRecord(await readFile(entriesFolder(repo, id, RECORD), 'utf8').catch(() => ''));
}

/** The readable entries, newest first. */
export async function* readEntries(repo: Location): AsyncGenerator<Entry> {
  for (const id of entryIds(repo)) {
    const record = await readRecord(repo, id);
    if (typeof record === 'object') yield { id, record };
  }
}

/** The random part keeps ids apart between worktrees, which share the refs that pin commits. */
export function createEntryFolder(repo: Location): string {
  const number = parseInt(listEntryFolders(repo)[0] ?? '0') + 1;
  const id = `${String(number).padStart(6, '0')}-${randomBytes(4).toString('hex')}`;
  mkdirSync(entriesFolder(repo, id), { recursive: true, mode: OWNER_ONLY_FOLDER });
  return id;
}

export async function flushToDisk(path: string, kind: 'file' | 'folder'): Promise<void> {
  // Windows cannot open a folder, and some network file systems cannot flush one.
  if (kind === 'folder' && process.platform === 'win32') return;
  const handle = await open(path, kind === 'file' ? 'r+' : 'r');
  try {
    await handle.sync();
  } catch (error) {
    if (kind === 'file' || errorCode(error) !== 'EINVAL') throw error;
  } finally {
    await handle.close();
  }
}

/** Replaces the record in one step, so that a crash leaves the old one or the new one. */
export async function writeRecord(repo: Location, { id, record }: Entry): Promise<void> {
  const draft = entriesFolder(repo, id, `${RECORD}.new`);
  const { paths, ...rest } = record;
  // A line for each path: small, and easy to search by hand.
  const rows = paths.map((path) => `\n  ${JSON.stringify(path)}`).join();
  const handle = await open(draft, 'w', OWNER_ONLY_FILE);
  try {
    await handle.writeFile(`${JSON.stringify(rest, null, 1).slice(0, -2)},\n "paths": [${rows}\n ]\n}\n`);
    await handle.sync();
  } finally {
    await handle.close();
  }
  await rename(draft, entriesFolder(repo, id, RECORD));
  if (record.state === 'done' || record.state === 'undone') return;
  await Promise.all([flushToDisk(entriesFolder(repo, id), 'folder'), flushToDisk(entriesFolder(repo), 'folder')]);
}

export async function removeEntry(repo: Location, id: string): Promise<void> {
  // The record goes first: half an entry must not look like a whole one.
  await rm(entriesFolder(repo, id, RECORD), { force: true });
  await rm(entriesFolder(repo, id), { recursive: true, force: true, maxRetries: 3 });
}
