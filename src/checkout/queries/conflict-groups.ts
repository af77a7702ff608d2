import { readConflicts, readResolvedConflicts } from '../../git/index-entries';
import { isWithin } from '../../git/paths';
import type { Service } from '../service';
import type { ConflictedFile } from '../types';

export type ConflictGroup = [ConflictedFile, ...ConflictedFile[]];

/** The conflicts at or below `paths`, a group for each question: files whose sides have different names cannot share one. */
export async function conflictGroups(service: Service, paths: string[]): Promise<ConflictGroup[]> {
  const selected = new Set(paths);
  const groups = new Map<string, ConflictGroup>();
  for (const file of (await service.conflicts()).files) {
    const key = `${file.origin} ${file.theirs.name}`;
    if (isWithin(selected, file.path) && !groups.get(key)?.push(file)) groups.set(key, [file]);
  }
  return [...groups.values()];
}

/** The files whose conflict can be written again. */
export async function recreatableConflicts({ repo }: Service): Promise<{ path: string; isResolved: boolean }[]> {
  const [resolved, open] = await Promise.all([readResolvedConflicts(repo), readConflicts(repo)]);
  return [...new Set([...resolved.keys(), ...open.keys()])].map((path) => ({ path, isResolved: !open.has(path) }));
}
