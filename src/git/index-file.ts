import { readFile } from 'node:fs/promises';

const HEADER = 12;
const STAT_DATA = 40;
const ASSUME_UNCHANGED = 0x8000;
const NAME_LENGTH = 0x0fff;

/**
 * False only when no entry can be marked assume-unchanged or skip-worktree. Having git list a large index costs a tenth
 * of a switch. Version 2 of the format (gitformat-index) has no room for skip-worktree, and one bit for the other.
 */
export async function mayHaveFlags(indexFile: string, hashBytes: number): Promise<boolean> {
  const index = await readFile(indexFile);
  if (index.length < HEADER || index.readUInt32BE(4) !== 2) return true;
  const flagsAt = STAT_DATA + hashBytes;
  let at = HEADER;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const flags = index.readUInt16BE(at + flagsAt);
    if (flags & ASSUME_UNCHANGED || (flags & NAME_LENGTH) === NAME_LENGTH) return true;
    // The name is padded to a multiple of eight, with at least one NUL.
    at += (flagsAt + 2 + (flags & NAME_LENGTH) + 8) & ~7;
  }
  // A split index keeps most of its entries in another file.
  return index.includes('link', at);
}
