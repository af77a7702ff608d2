import { statfsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../support/folders';
import { isExecutable } from '../support/processes';

const memory = '/dev/shm';
const neededBytes = 4 * 2 ** 30;

/** Has the tests keep their files in memory, unless TMPDIR says otherwise. A container's may be too small, or run no hooks. */
export function preferMemoryForTemporaryFiles(): void {
  if (process.platform !== 'linux' || process.env.TMPDIR) return;
  try {
    const { bavail, bsize } = statfsSync(memory);
    const program = path.join(temporaryFolder('trial', memory), 'program');
    writeFileSync(program, '', { mode: 0o755 });
    if (bavail * bsize >= neededBytes && isExecutable(program)) process.env.TMPDIR = memory;
  } catch {
    // The disk will do.
  }
}
