import type { Head } from './head';
import type { Repository } from './repository';
import { GitError } from './runner';
import { supports } from './version';

/** For checkouts made with plumbing, which runs no hook. Returns the failure, if any: by now the checkout stands. */
export async function runPostCheckout(
  repo: Repository,
  from: Head,
  to: Head,
  kind: 'branch' | 'files',
): Promise<string | undefined> {
  if (!supports(repo, 'hookRun')) return undefined;
  const id = ({ commit }: Head): string => commit ?? '0'.repeat(repo.emptyBlob.length);
  try {
    await repo.git.run([
      'hook',
      'run',
      '--ignore-missing',
      'post-checkout',
      '--',
      id(from),
      id(to),
      kind === 'branch' ? '1' : '0',
    ]);
    return undefined;
  } catch (error) {
    return error instanceof GitError ? error.stderr : '';
  }
}
