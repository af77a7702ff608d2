import { closeSync, fstatSync, openSync, read } from 'node:fs';
import { promisify } from 'node:util';
import { encode } from './bytes';
import type { TreeEntry } from './trees';

// Having git load a large index costs a tenth of a switch, so a few facts are read from the file (gitformat-index).

const HEADER = 12;
const MODE_AT = 24;
const SIZE_AT = 36;
const STAT_DATA = 40;
const EXTENSION_HEADER = 8;
const ASSUME_UNCHANGED = 0x8000;
const NAME_LENGTH = 0x0fff;

export interface IndexSummary {
  /** False only when no entry can be marked assume-unchanged or skip-worktree. */
  mayHaveFlags: boolean;
  /** False only when git remembers no resolved conflict. */
  mayHaveResolved: boolean;
  /** The tree that has exactly the index's entries, if git has noted one and the index holds nothing else. */
  tree?: string;
}

/** Where each entry starts, and each extension's content by its name. */
interface Layout {
  entries: number[];
  extensions: Map<string, number>;
}

/** Undefined for an index that may have flags. */
function layoutOf(index: Buffer, hashBytes: number): Layout | undefined {
  // Version 2 has no room for skip-worktree or an intent to add, and one bit for assume-unchanged.
  if (index.length < HEADER || index.readUInt32BE(4) !== 2) return undefined;
  const layout: Layout = { entries: [], extensions: new Map() };
  const flagsAt = STAT_DATA + hashBytes;
  let at = HEADER;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const flags = index.readUInt16BE(at + flagsAt);
    if (flags & ASSUME_UNCHANGED || (flags & NAME_LENGTH) === NAME_LENGTH) return undefined;
    layout.entries.push(at);
    // The name is padded to a multiple of eight, with at least one NUL.
    at += (flagsAt + 2 + (flags & NAME_LENGTH) + 8) & ~7;
  }
  for (; at < index.length - hashBytes; at += EXTENSION_HEADER + index.readUInt32BE(at + 4))
    layout.extensions.set(index.toString('latin1', at, at + 4), at + EXTENSION_HEADER);
  // A split index keeps most of its entries in another file.
  return layout.extensions.has('link') ? undefined : layout;
}

export async function summariseIndex(indexFile: string, hashBytes: number): Promise<IndexSummary> {
  const index = await readAtOnce(indexFile);
  const extensions = layoutOf(index, hashBytes)?.extensions;
  if (!extensions) return { mayHaveFlags: true, mayHaveResolved: index.includes('REUC') };
  const [mayHaveResolved, cacheTree] = [extensions.has('REUC'), extensions.get('TREE')];
  const tree = cacheTree && !mayHaveResolved ? rootOf(index.subarray(cacheTree), hashBytes) : undefined;
  return { mayHaveFlags: false, mayHaveResolved, tree };
}

/** Finds a path's entry, with the size that git noted of its file. */
export type EntryFinder = (path: string) => (TreeEntry & { size: number }) | undefined;

/** Holds the file in memory. Undefined for an index that only git can read. */
export async function openPlainIndex(indexFile: string, hashBytes: number): Promise<EntryFinder | undefined> {
  const index = await readAtOnce(indexFile);
  const entries = layoutOf(index, hashBytes)?.entries;
  if (!entries) return undefined;
  const flagsOf = (at: number): number => index.readUInt16BE(at + STAT_DATA + hashBytes);
  const find = (name: Buffer): number | undefined => {
    for (let [low, high] = [0, entries.length]; low < high;) {
      const middle = (low + high) >>> 1;
      const at = entries[middle] as number;
      const nameAt = at + STAT_DATA + hashBytes + 2;
      const order = name.compare(index, nameAt, nameAt + (flagsOf(at) & NAME_LENGTH));
      if (!order) return at;
      [low, high] = order < 0 ? [low, middle] : [middle + 1, high];
    }
    return undefined;
  };
  return (path) => {
    const at = find(encode(path));
    if (at === undefined) return undefined;
    const mode = index.readUInt32BE(at + MODE_AT).toString(8);
    const oid = index.toString('hex', at + STAT_DATA, at + STAT_DATA + hashBytes);
    return { mode, oid, size: index.readUInt32BE(at + SIZE_AT) };
  };
}

/** The root comes first: an empty name, two counts, a line end and its id. A count of -1 marks it as out of date. */
function rootOf(cacheTree: Buffer, hashBytes: number): string | undefined {
  const header = /^\0\d+ \d+\n/.exec(cacheTree.toString('latin1', 0, 32))?.[0];
  return header && cacheTree.toString('hex', header.length, header.length + hashBytes);
}

/** Starts before it returns and reads in one step, so it goes on while this thread is busy starting git. */
async function readAtOnce(file: string): Promise<Buffer> {
  const descriptor = openSync(file, 'r');
  try {
    const { buffer, bytesRead } = await promisify(read)(descriptor, {
      buffer: Buffer.allocUnsafe(fstatSync(descriptor).size),
    });
    return buffer.subarray(0, bytesRead);
  } finally {
    closeSync(descriptor);
  }
}
