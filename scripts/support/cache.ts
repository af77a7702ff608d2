import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, stat } from 'node:fs/promises';
import path from 'node:path';
import { cacheFolder, removeFolder } from './folders';

const unfinishedPrefix = 'unfinished-';
const abandonedAfterMs = 6 * 60 * 60 * 1000;

/** Where this machine's build of something is kept. */
export function cachedFolder(name: string): string {
  return path.join(cacheFolder(), `${name}-${process.platform}-${process.arch}`);
}

/** The folder gets its name only when complete, so an interrupted or concurrent install is never taken for one. */
export async function installOnce(folder: string, fill: (unfinished: string) => Promise<void>): Promise<void> {
  if (existsSync(folder)) return;
  await mkdir(path.dirname(folder), { recursive: true });
  await removeAbandonedInstalls();
  const unfinished = await mkdtemp(path.join(cacheFolder(), unfinishedPrefix));
  try {
    await fill(unfinished);
    await rename(unfinished, folder).catch((error: unknown) => {
      const anotherRunWon = existsSync(folder);
      if (!anotherRunWon) throw error;
    });
  } finally {
    removeFolder(unfinished);
  }
}

async function removeAbandonedInstalls(): Promise<void> {
  for (const name of await readdir(cacheFolder())) {
    if (!name.startsWith(unfinishedPrefix)) continue;
    const folder = path.join(cacheFolder(), name);
    const status = await stat(folder).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > abandonedAfterMs) removeFolder(folder);
  }
}
