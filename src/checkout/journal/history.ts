import { statSync } from 'node:fs';
import * as l10n from '@vscode/l10n';
import { encode } from '../../git/bytes';
import type { Repository } from '../../git/repository';
import { SYMLINK } from '../../git/trees';
import type { HistoryEntry, SavedFile } from '../types';
import { type FileState, sameFile } from '../writes/file-state';
import { readCopy } from './copies';
import { isUnfinished, type JournalRecord } from './record';
import { entriesFolder, entryIds, hasRecord, readRecord } from './store';
import { hasLiveWriterSince } from './writer-lock';

type SavedState = Extract<FileState, { kind: 'file' | 'link' }>;
export type SavedVersion = SavedFile & { state: SavedState };

function savedVersions({ paths, blobs, earlier, folder }: JournalRecord): SavedVersion[] {
  // An export's files belong to its folder, not to the working tree; redo brings them back.
  if (folder) return [];
  const versions = new Map<string, SavedVersion>();
  const add = (path: string, version: SavedFile['version'], state: FileState | undefined): void => {
    if (state?.kind !== 'link' && !(state?.kind === 'file' && state.copy)) return;
    // Named by content, so that an id stays right when an undo rewrites the record.
    const id = `${state.kind === 'file' ? state.sha256.slice(0, 16) : `link ${state.target}`}:${path}`;
    if (!versions.has(id))
      versions.set(id, {
        id,
        path,
        version,
        state,
        size: state.kind === 'file' ? state.size : encode(state.target).length,
      });
  };
  for (const { path, file, index } of paths) {
    add(path, 'before', file?.before);
    for (const { oid, mode, stage } of [...(index?.before ?? []), ...(index?.after ?? [])]) {
      const saved = blobs[oid];
      if (saved && !stage && mode !== SYMLINK)
        add(path, 'staged', { kind: 'file', mode: parseInt(mode.slice(3), 8), ...saved });
    }
    if (file?.after && !sameFile(file.before, file.after) && file.after.kind === 'file')
      add(path, 'replaced', file.after);
  }
  for (const { path, file } of earlier) add(path, 'replaced', file);
  return [...versions.values()];
}

export async function findSavedVersion(
  repo: Repository,
  entry: string,
  file: string,
): Promise<SavedVersion | undefined> {
  const record = hasRecord(repo, entry) ? await readRecord(repo, entry) : undefined;
  return typeof record === 'object' ? savedVersions(record).find(({ id }) => id === file) : undefined;
}

export function readSavedVersion(repo: Repository, { state }: SavedVersion): Buffer {
  return state.kind === 'link' ? encode(state.target) : readCopy(repo, state);
}

export async function describeEntry(repo: Repository, id: string): Promise<HistoryEntry> {
  const record = await readRecord(repo, id);
  const written = statSync(entriesFolder(repo, id), { throwIfNoEntry: false })?.mtime ?? new Date();
  if (typeof record === 'string') {
    const title = record === 'damaged' ? l10n.t('A damaged entry') : l10n.t('An entry from a newer Switchback');
    return { id, title, time: written.toISOString(), state: record, files: [] };
  }
  const files = savedVersions(record).map(({ id, path, version, size }) => ({ id, path, version, size }));
  const state = isUnfinished(record)
    ? hasLiveWriterSince(repo, written.getTime() + 1)
      ? 'running'
      : 'unfinished'
    : (record.state as HistoryEntry['state']);
  return { id, title: record.summary.title, time: record.time, state, files };
}

/** Newest first. */
export async function readHistory(repo: Repository, limit = Infinity): Promise<HistoryEntry[]> {
  const entries: HistoryEntry[] = [];
  for (const id of entryIds(repo)) if (entries.push(await describeEntry(repo, id)) >= limit) break;
  return entries;
}
