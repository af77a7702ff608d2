import { l10n } from 'vscode';
import type { CreateRequest, Outcome, Plan, Problem, SwitchRequest } from '../../checkout';
import { revisionLabel } from '../../checkout/labels';
import { nameSome } from '../../checkout/problems';
import type { Arguments } from '../invocation';
import { perform } from '../perform';
import { report, runLater } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { settings } from '../settings';
import { askAboutLocalChanges } from './local-changes';
import {
  askAboutExistingBranch,
  askAboutHeldBranch,
  askAboutLeftCommits,
  askBeforeDetaching,
  askWhichRemote,
} from './questions';

export type MoveRequest = SwitchRequest | CreateRequest;

/** The request to try next, and what the user was shown of it. */
export interface Attempt {
  request: MoveRequest;
  shown?: Plan;
}

export type Question = (model: RepositoryModel, request: MoveRequest, problem: Problem) => Promise<Attempt | undefined>;

function questionFor({ code, folder }: Problem): Question | undefined {
  const questions: Record<string, Question | undefined> = {
    // Work inside a submodule cannot be brought along or parked from here.
    'local-changes': folder ? undefined : askAboutLocalChanges,
    'needs-detach': askBeforeDetaching,
    'would-leave-commits': askAboutLeftCommits,
    'ambiguous-remote': askWhichRemote,
    'held-by-worktree': askAboutHeldBranch,
    'branch-exists': askAboutExistingBranch,
  };
  return questions[code];
}

export function destinationName(request: MoveRequest): string {
  return request.kind === 'create'
    ? request.name
    : request.target === '-'
      ? l10n.t('the previous branch')
      : revisionLabel(request.target);
}

export function leavingOptions(model: RepositoryModel, args: Arguments): Omit<SwitchRequest, 'kind' | 'target'> {
  const { localChanges, leaveCommits, overwriteIgnored, ignoreOtherWorktrees } = args;
  const conflictStyle = args.conflictStyle ?? settings.conflictStyle(model.uri);
  return {
    localChanges,
    leaveCommits,
    overwriteIgnored,
    ignoreOtherWorktrees,
    conflictStyle,
    recurseSubmodules: args.recurseSubmodules ?? settings.recurseSubmodules(model.uri),
  };
}

/** Tries the request, and turns each refusal that has an answer into a question and a new request. */
export async function move(model: RepositoryModel, first: MoveRequest): Promise<Outcome | undefined> {
  for (let attempt: Attempt | undefined = { request: first }; attempt;) {
    const { request, shown }: Attempt = attempt;
    const name = destinationName(request);
    const outcome = await perform(model, l10n.t('Switching to {0}…', name), request, shown);
    if (!outcome) return undefined;
    const question = outcome.status === 'refused' && outcome.problem && questionFor(outcome.problem);
    if (question) {
      attempt = await question(model, request, outcome.problem as Problem);
      continue;
    }
    report(model, outcome, describeLoss(request, name, shown));
    const paths = outcome.notices.find(({ code }) => code === 'conflicts')?.paths;
    if (paths) void runLater(model, 'resolveConflicts', { paths })();
    return outcome;
  }
  return undefined;
}

/** A plain switch stays quiet. */
function describeLoss(request: MoveRequest, name: string, shown: Plan | undefined): string | undefined {
  const lost = shown?.changes.filter(({ losesWork }) => losesWork).map(({ path }) => path) ?? [];
  if (lost.length) return l10n.t('Switched to {0} and discarded your changes to {1}.', name, nameSome(lost));
  if (request.localChanges === 'discard' || request.overwriteIgnored)
    return l10n.t('Switched to {0}, discarding changes.', name);
  if (request.kind === 'create' && request.force) return l10n.t('Reset the branch {0}.', name);
  return request.leaveCommits ? l10n.t('Switched to {0}, leaving commits behind.', name) : undefined;
}
