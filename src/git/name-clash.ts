import { readRefs } from './refs';
import type { Repository } from './repository';

/** A ref's name cannot also be the folder of another. Returns the ref that rules this one out. */
export async function findNameClash(repo: Repository, ref: string): Promise<string | undefined> {
  const related = await readRefs(repo, [ref.split('/').slice(0, 3).join('/')]);
  return related.find((other) => other.ref.startsWith(`${ref}/`) || ref.startsWith(`${other.ref}/`))?.ref;
}
