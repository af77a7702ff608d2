import { existsSync } from 'node:fs';
import { l10n } from 'vscode';
import type { Leaving } from '../../checkout';
import { commitOf } from '../../checkout/operations/target';
import { countCommits } from '../../checkout/problems';
import { commitsOnlyIn, readCommit, shortId } from '../../git/commits';
import { shortName } from '../../git/refs';
import { ask } from '../parts/picker';
import { perform } from '../perform';
import { commitRow } from '../preview/commits';
import { report } from '../report';
import { openFolder } from '../workspace/worktrees';
import { askBranchName } from './branch-name';
import { type Attempt, destinationName, type MoveRequest, type Question } from './move';
import { refKind } from './ref-labels';

const MOST_COMMITS = 30;

function leavingOf({
  localChanges,
  leaveCommits,
  conflictStyle,
  overwriteIgnored,
  recurseSubmodules,
}: Leaving): Leaving {
  return { localChanges, leaveCommits, conflictStyle, overwriteIgnored, recurseSubmodules };
}

function switchTo(target: string, request: MoveRequest, detach?: boolean): Attempt {
  return { request: { ...leavingOf(request), kind: 'switch', target, detach } };
}

async function newBranchAt(
  model: Parameters<Question>[0],
  request: MoveRequest,
  startPoint: string,
): Promise<Attempt | undefined> {
  const answer = await askBranchName(model, {
    title: l10n.t('Create Branch'),
    prompt: l10n.t('A new branch at {0}', destinationName(request)),
  });
  return answer && { request: { ...leavingOf(request), kind: 'create', name: answer.name, startPoint } };
}

export const askBeforeDetaching: Question = async (model, request, { refs = [], commits: [commit = ''] = [] }) => {
  if (request.kind !== 'switch') return undefined;
  const detach = switchTo(request.target, request, true);
  const local = refs.filter((ref) => refKind(ref) === 'branch');
  const branches = (local.length ? local : refs).slice(0, 5);
  // Whoever is detached already has had the notice.
  if (model.isDetached && !branches.length) return detach;
  const name = destinationName(request);
  const answer = await ask<Attempt | 'create'>(
    l10n.t('Switch to {0}', name),
    l10n.t('{0} is not a branch, so commits made there would belong to no branch', name),
    [
      ...branches.map((ref) => ({
        icon: 'git-branch',
        label: l10n.t('Switch to {0}', shortName(ref)),
        detail: l10n.t('It points at the same commit, {0}.', shortId(commit)),
        value: switchTo(ref, request),
      })),
      {
        icon: 'add',
        label: l10n.t('Create a branch here…'),
        description: '--create',
        detail: l10n.t('To make changes and keep them.'),
        value: 'create',
      },
      {
        icon: 'debug-disconnect',
        label: l10n.t('Detach HEAD'),
        description: '--detach',
        detail: l10n.t('To look around. You can go back, or create a branch later.'),
        value: detach,
      },
    ],
  );
  return answer === 'create' ? newBranchAt(model, request, commit) : answer;
};

export const askAboutLeftCommits: Question = async (model, request, { commits = [] }) => {
  const leave: MoveRequest = { ...request, leaveCommits: true };
  const [shown, ...listed] = await Promise.all([
    model.service.plan(leave),
    ...commits.slice(0, MOST_COMMITS).map((id) => readCommit(model.repo, id)),
  ]);
  const answer = await ask<'keep' | 'leave'>(
    l10n.t('Switch to {0}', destinationName(request)),
    l10n.t('You would leave {0} that no branch or tag keeps', countCommits(commits.length)),
    [
      {
        icon: 'git-branch',
        label: l10n.t('Keep them on a new branch…'),
        detail: l10n.t('Creates the branch, then switches.'),
        value: 'keep',
      },
      {
        icon: 'debug-disconnect',
        label: l10n.t('Leave them behind'),
        detail: l10n.t('Undo and Recover Lost Commits can still reach them for a while.'),
        value: 'leave',
      },
      ...listed.map((commit) => commit && commitRow(model, commit, l10n.t('left behind'))),
    ],
  );
  if (answer !== 'keep') return answer && { request: leave, shown };
  const branch = await askBranchName(model, {
    title: l10n.t('Keep the Commits'),
    prompt: l10n.t('A new branch at {0}', shortId(commits[0] ?? '')),
  });
  const outcome =
    branch &&
    report(
      model,
      await perform(model, l10n.t('Creating {0}…', branch.name), {
        kind: 'branch',
        name: branch.name,
        startPoint: commits[0],
      }),
    );
  return outcome?.status === 'done' ? { request } : undefined;
};

export const askWhichRemote: Question = (_, request, { refs = [] }) =>
  ask(
    l10n.t('Switch to {0}', destinationName(request)),
    l10n.t('Several remotes have this branch. Which should yours track?'),
    refs.map((ref) => ({ icon: 'cloud', label: shortName(ref), value: switchTo(ref, request) })),
  );

export const askAboutHeldBranch: Question = async (_, request, { refs: [ref = ''] = [], folder = '' }) => {
  const exists = existsSync(folder);
  const name = shortName(ref);
  const placeholder = exists
    ? l10n.t('{0} is checked out in another worktree', name)
    : l10n.t('{0} is held by a worktree whose folder is gone', name);
  const answer = await ask<Attempt | 'open'>(l10n.t('Switch to {0}', name), placeholder, [
    exists && { icon: 'empty-window', label: l10n.t('Open that worktree'), detail: folder, value: 'open' },
    request.kind === 'switch' && {
      icon: 'debug-disconnect',
      label: l10n.t('Detach at {0}', name),
      description: '--detach',
      detail: l10n.t('Its files here, without being on the branch.'),
      value: switchTo(ref, request, true),
    },
    {
      icon: 'warning',
      label: l10n.t('Switch anyway'),
      description: '--ignore-other-worktrees',
      detail: exists
        ? l10n.t('A commit in one folder will look like uncommitted changes in the other.')
        : l10n.t('To free it, run "git worktree prune", or "git worktree repair" if it was moved.'),
      value: { request: { ...request, ignoreOtherWorktrees: true } },
    },
  ]);
  if (answer !== 'open') return answer;
  await openFolder(folder);
  return undefined;
};

export const askAboutExistingBranch: Question = async (model, request, { refs: [ref = '', remote] = [] }) => {
  const name = shortName(ref);
  const existing = { icon: 'git-branch', label: l10n.t('Switch to {0} as it is', name), value: switchTo(ref, request) };
  if (request.kind === 'switch') {
    const answer = await ask<Attempt | 'create'>(
      l10n.t('Switch to {0}', destinationName(request)),
      l10n.t('Your branch {0} does not track {1}', name, shortName(remote ?? '')),
      [
        existing,
        { icon: 'add', label: l10n.t('Create a branch with another name…'), description: '--track', value: 'create' },
        {
          icon: 'debug-disconnect',
          label: l10n.t('Detach HEAD'),
          description: '--detach',
          value: switchTo(request.target, request, true),
        },
      ],
    );
    return answer === 'create' ? newBranchAt(model, request, request.target) : answer;
  }
  const reset: MoveRequest = { ...request, force: true, leaveCommits: true };
  const start = await commitOf(model.repo, request.startPoint ?? 'HEAD').catch(() => undefined);
  const [shown, dropped] = await Promise.all([
    model.service.plan(reset),
    start && model.refs.has(ref) ? commitsOnlyIn(model.repo, ref, start, MOST_COMMITS + 1) : [],
  ]);
  const count =
    dropped.length > MOST_COMMITS ? l10n.t('more than {0} commits', MOST_COMMITS) : countCommits(dropped.length);
  return ask<Attempt>(l10n.t('Create {0}', name), l10n.t('A branch named {0} exists', name), [
    existing,
    start !== undefined &&
      !request.orphan && {
        icon: 'warning',
        label: l10n.t('Reset it to {0}', shortId(start)),
        description: '--force-create',
        detail: dropped.length
          ? l10n.t('Drops {0} from the branch. Undo brings them back.', count)
          : l10n.t('Drops no commit.'),
        // Commits on a detached HEAD are not in this list, and get their own question.
        value: { request: { ...reset, leaveCommits: !model.isDetached }, shown },
      },
    ...dropped.slice(0, MOST_COMMITS).map((commit) => commitRow(model, commit, l10n.t('dropped by a reset'))),
  ]);
};
