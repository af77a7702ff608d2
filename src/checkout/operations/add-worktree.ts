import * as l10n from '@vscode/l10n';
import { BRANCHES, branchName, readHead } from '../../git/head';
import type { Repository } from '../../git/repository';
import { GitError } from '../../git/runner';
import { FACETS } from '../journal/facets';
import type { FacetKey } from '../journal/record';
import { refuseIfHeld } from '../moving/move';
import { notices } from '../notices';
import type { Operation } from '../operation';
import { problems, refuse } from '../problems';
import { emptyFolder } from '../request-paths';
import type { RequestOf } from '../types';
import { resolveTarget } from './target';

export async function prepareAddWorktree(repo: Repository, request: RequestOf<'add-worktree'>): Promise<Operation> {
  const folder = emptyFolder(repo, request.folder);
  const target = await resolveTarget(repo, request);
  const facets: FacetKey[] = [{ kind: 'worktree', key: folder }];
  let label: string;
  let args: string[];
  if (target.kind === 'commit') [label, args] = [target.label, ['--detach', '--', folder, target.commit]];
  else if (target.kind === 'branch') {
    refuseIfHeld(repo, target.branch);
    if (target.branch.ref === (await readHead(repo)).ref) refuse(problems.checkedOutHere(target.branch.ref));
    label = branchName(target.branch.ref);
    args = ['--', folder, label];
  } else {
    label = target.name;
    args = [target.track ? '--track' : '--no-track', '-b', label, '--', folder, target.remote.ref];
    facets.unshift({ kind: 'branch', key: BRANCHES + label });
  }
  return {
    summary: { kind: 'add-worktree', title: l10n.t('Opened {0} in the worktree {1}', label, folder) },
    preview: () => Promise.resolve({ changes: [] }),
    scope: () => ({ facets }),
    async execute() {
      try {
        await repo.git.run(['worktree', 'add', '--quiet', ...args]);
      } catch (error) {
        // Git removes a worktree that it could not finish, and keeps one whose hook failed.
        if (!(error instanceof GitError) || !(await FACETS.worktree.read(repo, folder))) throw error;
        return { notices: [notices.hookFailed(error.stderr)] };
      }
    },
  };
}
