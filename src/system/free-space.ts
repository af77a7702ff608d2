import { existsSync, statfsSync, statSync } from 'node:fs';
import { errorCode } from './disk';

/** A failed write gives back what it took, so a full disk still shows a little room. */
const MARGIN = 2 ** 20;

/** The disk, the user's quota or the largest size of a file was reached. */
export function isOutOfRoom(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '');
}

/** In bytes. Undefined where that cannot be told: some network file systems report no size. */
export function spaceAt(folder: string): { free: number; total: number } | undefined {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    return blocks ? { free: bavail * bsize, total: blocks * bsize } : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the disk that holds `folder` is full, or lacks room for a copy of `file`. False where that cannot be told. */
export function isDiskFull(folder: string, file?: string): boolean {
  try {
    const bytes = file && existsSync(file) ? statSync(file).size : 0;
    const { blocks, bavail, bsize, files, ffree } = statfsSync(folder);
    return (blocks > 0 && bavail * bsize < MARGIN + bytes) || (files > 0 && ffree === 0);
  } catch {
    return false;
  }
}
