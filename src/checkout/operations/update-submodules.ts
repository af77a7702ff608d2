import * as l10n from '@vscode/l10n';
import { atStage, readIndex } from '../../git/index-entries';
import { hasObject } from '../../git/objects';
import { literal } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { openSubmodule } from '../../git/submodules';
import { SUBMODULE, type TreeChange } from '../../git/trees';
import { planSubmodules } from '../moving/submodules';
import type { Operation } from '../operation';
import { nameSome, problems, refuse } from '../problems';
import { requiredPaths, unmatched } from '../request-paths';
import type { RequestOf } from '../types';

/** Brings submodules to the commits that the index records, cloning and fetching where needed. */
export async function prepareUpdateSubmodules(
  repo: Repository,
  request: RequestOf<'update-submodules'>,
): Promise<Operation> {
  const named = requiredPaths(repo, request.paths);
  const recorded: TreeChange[] = [...(await readIndex(repo, named))]
    .map(([path, entries]) => ({ path, to: atStage(entries, 0) }))
    .filter(({ to }) => to?.mode === SUBMODULE);
  const paths = recorded.map(({ path }) => path);
  const unknown = unmatched(named, paths);
  if (unknown.length) refuse(problems.noSuchPath(unknown));
  const plan = await planSubmodules(repo, recorded, 'HEAD', true);
  return {
    summary: { kind: 'update-submodules', title: l10n.t('Updated the submodule {0}', nameSome(paths, 2)) },
    problem: plan.blocked.length ? problems.submoduleWork(plan.blocked) : undefined,
    preview: () => Promise.resolve({ changes: [] }),
    scope: () => ({
      facets: [...new Set([...paths, ...plan.moves.keys()])].map((key) => ({ kind: 'submodule', key })),
    }),
    async execute() {
      // What is in the way can only be known once the commits are here, and git would overwrite ignored files.
      for (const { path, to } of recorded) {
        const submodule = await openSubmodule(repo, path);
        if (submodule && to && !(await hasObject(submodule, to.oid))) await submodule.git.run(['fetch', '--quiet']);
      }
      const { blocked } = await planSubmodules(repo, recorded, 'HEAD', true);
      if (blocked.length) refuse(problems.submoduleWork(blocked));
      await repo.git.run([
        'submodule',
        '--quiet',
        'update',
        '--init',
        '--recursive',
        '--checkout',
        '--',
        ...paths.map(literal),
      ]);
    },
  };
}
