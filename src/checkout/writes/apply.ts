import { chmodSync, createWriteStream, mkdirSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { encode } from '../../git/bytes';
import { Disk } from '../../git/disk';
import { atStage, hidesEdits, type Index } from '../../git/index-entries';
import { checkOutEntries, checkOutFromIndex, refreshIndex, writeFlags, writeIndex } from '../../git/index-writes';
import { blobArguments } from '../../git/objects';
import { parentOf } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { inSlices } from '../../git/slices';
import { isRegularFile, sameEntry, type TreeEntry } from '../../git/trees';
import { writeCopy } from '../journal/copies';
import { hasContent } from './file-state';
import { type FileContent, pathsWith, type Writes } from './writes';

export interface ApplyOptions {
  /** The index as it is, if known: a file written from its own entry is then noted there as up to date. */
  index?: Index;
  /** Goes on past a failing filter by writing blobs as git stores them, and is told which. */
  onUnfiltered?: (paths: string[]) => void;
}

/** Makes the writes with plumbing. Whatever they overwrite has been saved by now. */
export async function applyWrites(repo: Repository, writes: Writes, options: ApplyOptions = {}): Promise<void> {
  const index: Index = new Map([...writes].flatMap(([path, write]) => (write.index ? [[path, write.index]] : [])));
  // First, so that a locked index stops us before any file is touched.
  await writeIndex(repo, index);
  await makeRoom(repo.root, writes);

  const disk = new Disk(repo.root);
  const blobs = new Map<string, TreeEntry>();
  await inSlices(writes, ([path, { file }]) => {
    repo.git.settings.signal?.throwIfAborted();
    if (file?.kind === 'blob') blobs.set(path, file);
    else if (file) return writeContent(repo, disk, path, file);
  });
  await writeBlobs(repo, blobs, (path) => index.get(path) ?? options.index?.get(path), options);

  if ([...index.values()].some(([entry]) => hidesEdits(entry))) {
    await refreshIndex(repo);
    await writeFlags(repo, index);
  }
}

async function makeRoom(root: string, writes: Writes): Promise<void> {
  const before = new Disk(root);
  const replacedFolders = pathsWith(writes, ({ file }) => file && hasContent(file)).filter((path) =>
    before.isFolder(path),
  );
  await before.remove([...pathsWith(writes, ({ file }) => file?.kind === 'absent'), ...replacedFolders]);
  const disk = new Disk(root);
  // Replaced rather than written through: the file may be read-only, a link, or linked from elsewhere.
  await inSlices(writes, ([path, { file }]) => {
    if (file && file.kind !== 'untouched' && disk.hasFile(path)) unlinkSync(disk.locate(path));
  });
}

async function writeContent(repo: Repository, disk: Disk, path: string, content: FileContent): Promise<void> {
  if (content.kind === 'absent' || content.kind === 'untouched') return;
  const target = disk.locate(path);
  mkdirSync(content.kind === 'folder' ? target : disk.locate(parentOf(path)), { recursive: true });
  if (content.kind === 'link') symlinkSync(encode(content.target), target);
  if (content.kind === 'bytes') writeFileSync(target, content.bytes, { flag: 'wx', mode: content.mode });
  if (content.kind === 'file') await writeCopy(repo, content, target);
  if (content.kind === 'bytes' || content.kind === 'file') chmodSync(target, content.mode);
}

async function writeBlobs(
  repo: Repository,
  blobs: Map<string, TreeEntry>,
  entriesAt: (path: string) => ReturnType<Index['get']>,
  { onUnfiltered }: ApplyOptions,
): Promise<void> {
  const isIndexed = (path: string): boolean => {
    const entry = atStage(entriesAt(path), 0);
    return sameEntry(entry, blobs.get(path)) && !entry?.skipWorktree && !entry?.intentToAdd;
  };
  try {
    await checkOutFromIndex(repo, [...blobs.keys()].filter(isIndexed));
    await checkOutEntries(repo, new Map([...blobs].filter(([path]) => !isIndexed(path))));
  } catch (error) {
    if (!onUnfiltered) throw error;
    onUnfiltered(await writeRemainingBlobs(repo, blobs));
  }
}

/** Git stops at the first file that it cannot write, so the rest are tried one by one. */
async function writeRemainingBlobs(repo: Repository, blobs: Map<string, TreeEntry>): Promise<string[]> {
  const unfiltered: string[] = [];
  for (const [path, entry] of blobs) {
    const disk = new Disk(repo.root);
    if (disk.hasFile(path)) continue;
    await checkOutEntries(repo, new Map([[path, entry]])).catch(async (error: unknown) => {
      if (!isRegularFile(entry)) throw error;
      mkdirSync(disk.locate(parentOf(path)), { recursive: true });
      const mode = entry.mode === '100755' ? 0o777 : 0o666;
      await pipeline(repo.git.stream(blobArguments(entry.oid)), createWriteStream(disk.locate(path), { mode }));
      unfiltered.push(path);
    });
  }
  return unfiltered;
}
