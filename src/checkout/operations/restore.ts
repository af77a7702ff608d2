import * as l10n from '@vscode/l10n';
import { joinFields } from '../../git/bytes';
import { literal } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { GitError } from '../../git/runner';
import { progressOption } from '../moving/git-switch';
import { moveSubmodules, planSubmodules, wantsRecursion } from '../moving/submodules';
import { notices } from '../notices';
import type { Operation } from '../operation';
import { nameSome, problems } from '../problems';
import type { Problem, RestoreRequest } from '../types';
import { previewWrites } from '../writes/preview';
import { withRoomMade, type Writes } from '../writes/writes';
import { findRestoreWrites } from './restore-writes';
import { resolveSource, type Source } from './source';
import { writeAndRunHook } from './write-operation';

/** `git restore` compares every index entry with every path, so longer lists go through plumbing. */
const MOST_PATHS_FOR_GIT_RESTORE = 100;

export async function prepareRestore(repo: Repository, request: RestoreRequest): Promise<Operation> {
  const source = await resolveSource(repo, request.source, request.to);
  const found = await findRestoreWrites(repo, request, source);
  const { index } = found.working;
  const writes = await withRoomMade(repo, found.writes, index);
  const recurse = found.submodules.length > 0 && (await wantsRecursion(repo, request.recurseSubmodules));
  const submodules = await planSubmodules(repo, recurse ? found.submodules : [], source.tree ?? 'HEAD', true);
  const isPlain =
    writes.size <= MOST_PATHS_FOR_GIT_RESTORE && writes === found.writes && !found.renames.size && !found.needsPlumbing;

  const names = nameSome([...found.writes.keys(), ...submodules.moves.keys()], 2);
  const title =
    request.to === 'index'
      ? l10n.t('Restored {0} in the index from {1}', names, source.label)
      : l10n.t('Restored {0} from {1}', names, source.label);
  return {
    summary: { kind: 'restore', title },
    problem: submodules.blocked.length ? problems.submoduleWork(submodules.blocked) : undefined,
    preview: async () => ({
      ...(await previewWrites(repo, writes)),
      ...(found.renames.size && { renames: [...found.renames] }),
    }),
    scope: () => ({ writes, facets: [...submodules.moves.keys()].map((key) => ({ kind: 'submodule', key })) }),
    async execute() {
      const reported = !writes.size
        ? []
        : isPlain
          ? await gitRestore(repo, request, source, writes)
          : await writeAndRunHook(repo, writes, index);
      await moveSubmodules(repo, submodules);
      if (submodules.behind.length) reported.push(notices.submodulesBehind(submodules.behind));
      if (found.skipped.length) reported.push(notices.skippedSparse(found.skipped));
      return { notices: reported };
    },
  };
}

/** Git is given the files that were saved, never the request's folders or patterns, so it cannot touch any other. */
async function gitRestore(
  repo: Repository,
  { to = 'worktree', ignoreSkipWorktree }: RestoreRequest,
  { tree }: Source,
  writes: Writes,
): Promise<Problem[]> {
  const options = [
    ...(tree ? [`--source=${tree}`] : []),
    ...(to === 'index' ? [] : ['--worktree']),
    ...(to === 'worktree' ? [] : ['--staged']),
    ...(ignoreSkipWorktree ? ['--ignore-skip-worktree-bits'] : []),
  ];
  try {
    const args = [
      'restore',
      '--quiet',
      progressOption(repo),
      '--no-recurse-submodules',
      ...options,
      '--pathspec-from-file=-',
      '--pathspec-file-nul',
    ];
    await repo.git.run(args, { input: joinFields([...writes.keys()].map(literal)) });
    return [];
  } catch (error) {
    // The hook's exit code becomes git's, so only the files can tell whether the restore itself went through.
    if (!(error instanceof GitError) || error.metIndexLock) throw error;
    const pending = await previewWrites(repo, writes, { atRisk: new Set() }).catch(() => undefined);
    if (pending?.changes.length !== 0) throw error;
    return [notices.hookFailed(error.stderr)];
  }
}
