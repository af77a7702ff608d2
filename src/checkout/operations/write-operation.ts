import { readHead } from '../../git/head';
import { runPostCheckout } from '../../git/hooks';
import type { Index } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import type { Summary } from '../journal/record';
import { notices } from '../notices';
import type { Operation } from '../operation';
import type { Problem } from '../types';
import { applyWrites } from '../writes/apply';
import { previewWrites } from '../writes/preview';
import { withRoomMade, type Writes } from '../writes/writes';

/** Makes writes that stand for a `git restore`, which would run the hook. */
export async function writeAndRunHook(repo: Repository, writes: Writes, index: Index): Promise<Problem[]> {
  await applyWrites(repo, writes, { index });
  const head = await readHead(repo);
  const output = writes.size ? await runPostCheckout(repo, head, head, 'files') : undefined;
  return output === undefined ? [] : [notices.hookFailed(output)];
}

/** An operation that is nothing but these writes. `index` covers their paths. */
export async function writeOperation(
  repo: Repository,
  summary: Summary,
  wanted: Writes,
  index: Index,
): Promise<Operation> {
  const writes = await withRoomMade(repo, wanted, index);
  return {
    summary,
    preview: () => previewWrites(repo, writes),
    scope: () => ({ writes }),
    execute: async () => ({ notices: await writeAndRunHook(repo, writes, index) }),
  };
}
