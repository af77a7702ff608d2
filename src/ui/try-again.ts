import type { Outcome } from '../checkout';

/** `tell` reports the new outcome as the first one would have been. */
export type Retry = (tell: (outcome: Outcome | undefined) => void) => Promise<unknown>;

// Not in the outcome itself, which commands return to other programs as plain data.
const retries = new WeakMap<Outcome, Retry>();

/** Nothing was changed, and the cause lies outside the request: an open file, a lock, a permission or a full disk. */
export function mayWorkLater({ status, problem }: Outcome): boolean {
  const code = problem?.code ?? '';
  return ['in-use', 'locked', 'cannot-save'].includes(code) || (status === 'failed' && code === 'git-failed');
}

/** Says what Try Again does for this outcome. The last word counts. */
export function onTryAgain(outcome: Outcome | undefined, retry: Retry): void {
  if (outcome && mayWorkLater(outcome)) retries.set(outcome, retry);
}

export function retryOf(outcome: Outcome): Retry | undefined {
  return retries.get(outcome);
}
