import * as l10n from '@vscode/l10n';
import type { Problem } from '../types';

/** Thrown before anything has changed. */
export class Refusal extends Error {
  readonly code: string;

  constructor(readonly problem: Problem) {
    super(problem.message);
    this.code = problem.code;
  }
}

/** Thrown when a write could not be made, with a cause that the user can mend. */
export class Failure extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function refuse(problem: Problem): never {
  throw new Refusal(problem);
}

export function nameSome(names: readonly string[], most = 3): string {
  const shown = names
    .slice(0, most)
    .map((name) => name.toWellFormed() || '.')
    .join(', ');
  return names.length > most ? l10n.t('{0} and {1} more', shown, names.length - most) : shown;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

type Extra = Omit<Problem, 'code' | 'message'>;
export const problem = (code: string, message: string, extra?: Extra): Problem => ({ code, message, ...extra });

export type ProblemMakers = Record<string, (...args: never[]) => Problem>;

export function countCommits(count: number): string {
  return count === 1 ? l10n.t('1 commit') : l10n.t('{0} commits', count);
}
