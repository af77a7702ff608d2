import { join } from 'node:path';
import { readConfig } from './config';
import type { Head } from './head';
import { configured, type Repository } from './repository';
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

/** For a checkout into a temporary folder. Hooks are files in a folder and, in a newer git, settings too. */
export async function withoutHooks(scratch: Repository): Promise<Repository> {
  const named = (await readConfig(scratch)).subsections('hook', 'event');
  const disabled = Object.fromEntries(named.map((name) => [`hook.${name}.enabled`, 'false']));
  return configured(scratch, { config: { ...disabled, 'core.hooksPath': join(scratch.root, '.git') } });
}
