import { l10n } from 'vscode';
import type { Problem } from '../../checkout';
import { countCommits, revisionLabel, shortId, shortName } from '../../checkout/names';
import { type Attempt, createInstead, type MoveRequest, type SwitchQuestion } from '../../checkout/queries';
import { ask, type Row } from '../parts/picker';
import { perform } from '../perform';
import { commitRow } from '../preview/commits';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { openFolder } from '../workspace/worktrees';
import { askBranchName } from './branch-name';
import { destinationName } from './destination';
import { askAboutLocalChanges } from './local-changes';

type Asker<Kind extends SwitchQuestion['kind']> = (
  model: RepositoryModel,
  question: Extract<SwitchQuestion, { kind: Kind }>,
  request: MoveRequest,
) => Promise<Attempt | undefined>;

/** Puts the service's question into words. Undefined when the user backs out, or goes another way. */
export async function answerTo(
  model: RepositoryModel,
  question: SwitchQuestion,
  request: MoveRequest,
  problem: Problem,
): Promise<Attempt | undefined> {
  switch (question.kind) {
    case 'answered':
      return question.answer;
    case 'local-changes':
      return askAboutLocalChanges(model, question, request, problem);
    case 'not-a-branch':
      return askBeforeDetaching(model, question, request);
    case 'left-commits':
      return askAboutLeftCommits(model, question, request);
    case 'which-remote':
      return askWhichRemote(model, question, request);
    case 'held-branch':
      return askAboutHeldBranch(model, question, request);
    case 'tracks-another':
      return askAboutOtherUpstream(model, question, request);
    case 'name-taken':
      return askAboutTakenName(model, question, request);
  }
}

async function newBranchAt(
  model: RepositoryModel,
  request: MoveRequest,
  startPoint: string,
): Promise<Attempt | undefined> {
  const answer = await askBranchName(model, {
    title: l10n.t('Create Branch'),
    prompt: l10n.t('A new branch at {0}', destinationName(request)),
  });
  return answer && createInstead(request, answer.name, startPoint);
}

const askBeforeDetaching: Asker<'not-a-branch'> = async (model, { commit, branches, detach }, request) => {
  const name = destinationName(request);
  const answer = await ask<Attempt | 'create'>(
    l10n.t('Switch to {0}', name),
    l10n.t('{0} is not a branch, so commits made there would belong to no branch', name),
    [
      ...branches.map((branch) => ({
        icon: 'git-branch',
        label: l10n.t('Switch to {0}', shortName(branch.ref)),
        detail: l10n.t('It points at the same commit, {0}.', shortId(commit)),
        value: branch,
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

const askAboutLeftCommits: Asker<'left-commits'> = async (model, { count, newest, leave }, request) => {
  const tip = newest[0]?.id;
  const answer = await ask<'keep' | 'leave'>(
    l10n.t('Switch to {0}', destinationName(request)),
    l10n.t('You would leave {0} that no branch or tag keeps', countCommits(count)),
    [
      {
        icon: 'git-branch',
        label: count === 1 ? l10n.t('Keep it on a new branch…') : l10n.t('Keep them on a new branch…'),
        detail: l10n.t('Creates the branch, then switches.'),
        value: 'keep',
      },
      {
        icon: 'debug-disconnect',
        label: count === 1 ? l10n.t('Leave it behind') : l10n.t('Leave them behind'),
        detail: l10n.t('For a while, Undo and Recover Lost Commits still lead back here.'),
        value: 'leave',
      },
      ...newest.map((commit) => commitRow(model, commit, l10n.t('left behind'))),
    ],
  );
  if (answer !== 'keep') return answer && leave;
  const branch = await askBranchName(model, {
    title: l10n.t('Keep the Commits'),
    prompt: l10n.t('A new branch at {0}', shortId(tip ?? '')),
  });
  const outcome =
    branch &&
    report(
      model,
      await perform(model, l10n.t('Creating {0}…', branch.name), {
        kind: 'branch',
        name: branch.name,
        startPoint: tip,
      }),
    );
  return outcome?.status === 'done' ? { request } : undefined;
};

const askWhichRemote: Asker<'which-remote'> = (_, { remotes }, request) =>
  ask(
    l10n.t('Switch to {0}', destinationName(request)),
    l10n.t('Several remotes have {0}. Which should your branch follow?', destinationName(request)),
    remotes.map((remote) => ({ icon: 'cloud', label: revisionLabel(remote.ref), value: remote })),
  );

const askAboutHeldBranch: Asker<'held-branch'> = async (_, { ref, folder, folderExists, detach, anyway }) => {
  const name = shortName(ref);
  const placeholder = folderExists
    ? l10n.t('{0} is checked out in another worktree', name)
    : l10n.t('{0} is held by a worktree whose folder is gone', name);
  const answer = await ask<Attempt | 'open'>(l10n.t('Switch to {0}', name), placeholder, [
    folderExists && { icon: 'empty-window', label: l10n.t('Open that worktree'), detail: folder, value: 'open' },
    detach && {
      icon: 'debug-disconnect',
      label: l10n.t('Detach at {0}', name),
      description: '--detach',
      detail: l10n.t('Its files here, without being on the branch.'),
      value: detach,
    },
    {
      icon: 'warning',
      label: l10n.t('Switch anyway'),
      description: '--ignore-other-worktrees',
      detail: folderExists
        ? l10n.t('A commit in one folder will look like uncommitted changes in the other.')
        : l10n.t('To free it, run "git worktree prune", or "git worktree repair" if it was moved.'),
      value: anyway,
    },
  ]);
  if (answer !== 'open') return answer;
  await openFolder(folder);
  return undefined;
};

function existingRow(existing: Attempt & { ref: string }): Row<Attempt> {
  return { icon: 'git-branch', label: l10n.t('Switch to {0} as it is', shortName(existing.ref)), value: existing };
}

const askAboutOtherUpstream: Asker<'tracks-another'> = async (model, { remote, existing, detach }, request) => {
  const answer = await ask<Attempt | 'create'>(
    l10n.t('Switch to {0}', destinationName(request)),
    l10n.t('Your branch {0} does not track {1}', shortName(existing.ref), revisionLabel(remote)),
    [
      existingRow(existing),
      { icon: 'add', label: l10n.t('Create a branch with another name…'), description: '--track', value: 'create' },
      { icon: 'debug-disconnect', label: l10n.t('Detach HEAD'), description: '--detach', value: detach },
    ],
  );
  return answer === 'create' ? newBranchAt(model, request, remote) : answer;
};

const askAboutTakenName: Asker<'name-taken'> = (model, { existing, reset, dropped, dropsMore }) => {
  const name = shortName(existing.ref);
  const count = dropsMore ? l10n.t('more than {0} commits', dropped.length) : countCommits(dropped.length);
  return ask<Attempt>(l10n.t('Create {0}', name), l10n.t('A branch named {0} exists', name), [
    existingRow(existing),
    reset && {
      icon: 'warning',
      label: l10n.t('Reset it to {0}', shortId(reset.start)),
      description: '--force-create',
      detail: dropped.length
        ? l10n.t('Drops {0} from the branch. Undo takes that back.', count)
        : l10n.t('Drops no commit.'),
      value: reset,
    },
    ...dropped.map((commit) => commitRow(model, commit, l10n.t('dropped by a reset'))),
  ]);
};
