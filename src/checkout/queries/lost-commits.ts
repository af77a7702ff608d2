import type { Commit } from '../../git/commits';
import { readHead } from '../../git/head';
import { lostTips } from '../../git/reflog';
import type { Service } from '../service';

export interface LostWork {
  tip: Commit;
  /** How many are lost with it. */
  commits: number;
  /** The kept commit that it grew from, or the empty tree. */
  base: string;
}

/** Each line of work that only a reflog remembers, newest first. */
export async function lostCommits({ repo }: Service): Promise<LostWork[]> {
  const tips = await lostTips(repo, (await readHead(repo)).commit);
  return tips.map(({ base = repo.emptyTree, ...line }) => ({ ...line, base }));
}
