import { join } from 'node:path';
import { Disk } from '../git/disk';
import { lingeringLock } from '../git/locks';
import { type Repository, uninterruptible } from '../git/repository';
import { GitError } from '../git/runner';
import { inSlices } from '../git/slices';
import { releaseIndex } from './journal/held-index';
import { Recording } from './journal/recording';
import { checkSize } from './journal/size-limit';
import { Replay } from './journal/replay';
import { writeRecord } from './journal/store';
import { keepOnlyLaterWork } from './journal/undo';
import { notices } from './notices';
import type { Operation, Result } from './operation';
import { prepare } from './operations';
import { problems, Refusal, refuse } from './problems';
import type { Outcome, Plan, Problem, Request, RunOptions } from './types';

export async function planRequest(repo: Repository, request: Request): Promise<Plan> {
  const operation = await prepare(repo, request);
  const plan = await operation.preview();
  const problem = operation.problem ?? plan.problem ?? (await checkPlanSize(repo, request, plan));
  return problem ? { ...plan, problem } : plan;
}

async function checkPlanSize(repo: Repository, request: Request, { changes }: Plan): Promise<Problem | undefined> {
  const copiesAll = request.kind === 'resolve' || (request.kind === 'restore' && request.to !== 'index');
  const disk = new Disk(repo.root);
  const sizes: [string, number][] = [];
  await inSlices(
    changes,
    ({ path, losesWork }) => void ((copiesAll || losesWork) && sizes.push([path, disk.stat(path)?.size ?? 0])),
  );
  return checkSize(sizes);
}

/** The one path of every write: check, save, run git, read the real state, record. Needs the writer lock. */
export async function runRequest(
  repo: Repository,
  request: Request,
  { expect, withoutUndo }: RunOptions,
): Promise<Outcome> {
  const lock = request.kind === 'export' ? undefined : await lingeringLock(repo);
  if (lock) refuse(problems.locked(lock));
  const operation = await prepare(repo, request);
  if (operation.problem) refuse(operation.problem);
  if (withoutUndo && operation.summary.merges === 'bring') refuse(problems.mergeNeedsUndo());

  const recording = withoutUndo ? undefined : await Recording.begin(repo, operation.summary, await operation.scope());

  let result: Result | void;
  try {
    // After the save, so that whatever this misses is at least in the journal.
    if (expect) refuseIfStale(expect, await operation.preview());
    repo.git.settings.signal?.throwIfAborted();
  } catch (error) {
    await recording?.discard();
    throw error;
  }
  try {
    result = await operation.execute();
  } catch (error) {
    if (recording) return rollBack(repo, operation, recording, error);
    const problem = error instanceof Refusal ? error.problem : await operation.explain?.();
    return {
      status: problem ? 'refused' : 'failed',
      problem: problem ?? problems.brokeOffWithoutUndo(error),
      notices: [],
    };
  }

  const conflicts = result?.conflicts ?? [];
  const outcome: Outcome = { status: conflicts.length ? 'conflicts' : 'done', notices: [...(result?.notices ?? [])] };
  if (conflicts.length) outcome.notices.push(notices.conflicts(conflicts));
  try {
    if (await recording?.finish()) outcome.entry = recording?.entry.id;
  } catch (error) {
    outcome.notices.push(notices.notRecorded(error));
  }
  return outcome;
}

function refuseIfStale(shown: Plan, now: Plan): void {
  const atRisk = new Set(shown.changes.filter(({ losesWork }) => losesWork).map(({ path }) => path));
  const [then, today] = [new Map(shown.fingerprints), new Map(now.fingerprints)];
  const unseen = now.changes
    .filter(
      ({ path, losesWork }) =>
        losesWork && (!atRisk.has(path) || (then.has(path) && then.get(path) !== today.get(path))),
    )
    .map(({ path }) => path);
  const shownCommits = new Set(shown.leftCommits);
  if (now.leftCommits?.some((commit) => !shownCommits.has(commit))) unseen.push('HEAD');
  if (unseen.length) refuse(problems.stalePlan(unseen));
}

async function rollBack(
  cancellable: Repository,
  operation: Operation,
  recording: Recording,
  error: unknown,
): Promise<Outcome> {
  const repo = uninterruptible(cancellable);
  const cancelled = cancellable.git.settings.signal?.aborted;
  const failure = cancelled ? problems.cancelled() : problems.gitFailed(error);
  const { entry } = recording;
  try {
    await recording.settle();
    const replay = await Replay.survey(repo, entry, 'before');
    if (!replay.changesAnything) {
      await recording.discard();
      const lock =
        error instanceof GitError && (error.metIndexLock ? join(repo.gitDir, 'index.lock') : await lingeringLock(repo));
      const reason =
        error instanceof Refusal
          ? error.problem
          : lock
            ? problems.locked(lock)
            : cancelled
              ? undefined
              : await operation.explain?.().catch(() => undefined);
      return { status: reason ? 'refused' : 'failed', problem: reason ?? failure, notices: [] };
    }
    await replay.prepare({ force: false });
    const found = await replay.apply({ runHook: false });
    if (replay.savesLaterWork) {
      keepOnlyLaterWork(entry.record);
      entry.record.state = 'rolled-back';
      await writeRecord(repo, entry);
      await releaseIndex(repo, entry.id);
    } else await recording.discard();
    return { status: 'failed', problem: error instanceof Refusal ? error.problem : failure, notices: found };
  } catch (second) {
    return {
      status: 'failed',
      problem: problems.brokeOff(error),
      notices: second instanceof Refusal ? [second.problem] : [],
      entry: entry.id,
    };
  }
}
