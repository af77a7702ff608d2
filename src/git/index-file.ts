import { closeSync, fstatSync, openSync, read } from 'node:fs';
import { promisify } from 'node:util';

// Having git load a large index costs a tenth of a switch, so three facts are read from the file (gitformat-index).

const HEADER = 12;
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

export async function summariseIndex(indexFile: string, hashBytes: number): Promise<IndexSummary> {
  const index = await readAtOnce(indexFile);
  const unknown = (): IndexSummary => ({ mayHaveFlags: true, mayHaveResolved: index.includes('REUC') });
  // Version 2 has no room for skip-worktree or an intent to add, and one bit for assume-unchanged.
  if (index.length < HEADER || index.readUInt32BE(4) !== 2) return unknown();
  const flagsAt = STAT_DATA + hashBytes;
  let at = HEADER;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const flags = index.readUInt16BE(at + flagsAt);
    if (flags & ASSUME_UNCHANGED || (flags & NAME_LENGTH) === NAME_LENGTH) return unknown();
    // The name is padded to a multiple of eight, with at least one NUL.
    at += (flagsAt + 2 + (flags & NAME_LENGTH) + 8) & ~7;
  }

  let tree: string | undefined;
  for (; at < index.length - hashBytes; at += EXTENSION_HEADER + index.readUInt32BE(at + 4)) {
    const name = index.toString('latin1', at, at + 4);
    // A split index keeps most of its entries in another file.
    if (name === 'link') return unknown();
    if (name === 'REUC') return { mayHaveFlags: false, mayHaveResolved: true };
    if (name === 'TREE') tree = rootOf(index.subarray(at + EXTENSION_HEADER), hashBytes);
  }
  return { mayHaveFlags: false, mayHaveResolved: false, tree };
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
