import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Asks the disk and not the platform: macOS and Windows have disks of both kinds, and Linux can mount theirs. */
export function ignoresCase(gitDir: string): boolean {
  return existsSync(join(gitDir, 'hEaD'));
}

/** The same for all spellings of a name. macOS also overlooks how an accent is encoded. */
export function foldCase(name: string): string {
  return name.normalize().toLowerCase();
}

/**
 * Whether two names with slashes would share a file or a folder that they spell differently, as `Topic` and `topic` do,
 * or `Feature/b` and `feature/a`.
 */
export function clashInCase(name: string, other: string): boolean {
  const theirs = other.split('/');
  for (const [at, part] of name.split('/').entries()) {
    const their = theirs[at];
    if (part !== their) return their !== undefined && foldCase(part) === foldCase(their);
  }
  return false;
}
