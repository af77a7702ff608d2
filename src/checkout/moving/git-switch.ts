import { Disk } from '../../git/disk';
import { readHead, sameHead } from '../../git/head';
import { readIndex } from '../../git/index-entries';
import { type Repository, uninterruptible } from '../../git/repository';
import { GitError } from '../../git/runner';
import { filterInSlices } from '../../git/slices';
import { SUBMODULE } from '../../git/trees';
import { notices } from '../notices';
import type { Problem } from '../types';
import type { Journey } from './bring';
import { findObstruction } from './departure';

export function progressOption({ git }: Repository): string {
  return git.settings.onProgress ? '--progress' : '--no-progress';
}

/** Runs the switch, and judges it by where it ended: git fails after a complete switch, and succeeds after a partial one. */
export async function gitSwitch(
  cancellable: Repository,
  journey: Journey,
  [command = 'switch', ...args]: string[],
  missing: string[],
): Promise<Problem[]> {
  const repo = uninterruptible(cancellable);
  const options = ['--quiet', progressOption(repo), '--no-overwrite-ignore', '--no-recurse-submodules'];
  let failure: Error | undefined;
  let output: string;
  try {
    output = (await cancellable.git.run([command, ...options, ...args])).stderr;
    if (!output) return [];
  } catch (error) {
    failure = error as Error;
    output = error instanceof GitError ? error.stderr : '';
    if (!sameHead(await readHead(repo), journey.to)) throw failure;
    // HEAD was there all along, so it says nothing, and git refuses with the same code as a failing hook gives.
    const isRefusal = error instanceof GitError && error.metIndexLock;
    if (sameHead(journey.from, journey.to) && (isRefusal || (await findObstruction(repo, journey, new Map()))))
      throw failure;
  }
  if (await hasUnwrittenFiles(repo, journey, new Set(missing))) throw failure ?? new GitError([command], 0, output);
  return failure ? [notices.hookFailed(output)] : [];
}

/** Git only complains when it cannot create a file, and goes on to move HEAD. */
async function hasUnwrittenFiles(repo: Repository, { changes }: Journey, missingBefore: Set<string>): Promise<boolean> {
  const disk = new Disk(repo.root);
  const absent = await filterInSlices(
    changes,
    ({ path, to }) => to !== undefined && to.mode !== SUBMODULE && !missingBefore.has(path) && !disk.hasFile(path),
  );
  const index = await readIndex(
    repo,
    absent.map(({ path }) => path),
  );
  return absent.some(({ path }) => !index.get(path)?.[0]?.skipWorktree);
}
