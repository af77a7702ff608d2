import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { unkeptCommits } from '../../git/commits';
import { type Head, readHead, sameHead } from '../../git/head';
import { operationInProgress } from '../../git/in-progress';
import { hasObject } from '../../git/objects';
import { readRef } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { holderOf } from '../../git/worktrees';
import { problems, refuse } from '../problems';
import { type BranchState, FACETS } from './facets';
import { type FacetRecord, isUnfinished, type JournalRecord, type Side } from './record';
import type { Problem } from '../types';

export interface FacetStep {
  facet: FacetRecord;
  now: unknown;
  wanted: unknown;
}

/** What an undo or redo does to everything but files and the index. */
export interface HeadSurvey {
  head: Head;
  destination: Head;
  facets: FacetStep[];
  /** Facets that hold later work. Even with force they are left alone. */
  movedOn: FacetRecord[];
  /** HEAD is somewhere else than the operation left it. */
  strayed: boolean;
  /** Another worktree has the branch that HEAD goes to. */
  held?: Problem;
  pins: string[];
}

export async function surveyHead(repo: Repository, record: JournalRecord, from: Side, to: Side): Promise<HeadSurvey> {
  const actual = await readHead(repo);
  const head = sameHead(actual, record.head[from]) ? record.head[from] : actual;
  const survey: HeadSurvey = { head, destination: head, facets: [], movedOn: [], strayed: false, pins: [] };
  // Last made, first looked at: whether a branch is free depends on the worktree that was made for it.
  for (const facet of record.facets.toReversed()) {
    const released = survey.facets.filter((step) => step.facet.kind === 'worktree').map((step) => step.facet.key);
    const kind = FACETS[facet.kind];
    const step = { facet, now: await kind.read(repo, facet.key), wanted: facet[to] };
    if (isDeepStrictEqual(step.now, step.wanted)) continue;
    if (await kind.hasMovedOn?.(repo, { ...step, key: facet.key, expected: facet[from] }, record, released))
      survey.movedOn.push(facet);
    else {
      survey.facets.unshift(step);
      survey.pins.push(...((await kind.keeps?.(repo, facet.key, step.now)) ?? []));
    }
  }

  const expected = record.head[from];
  if (sameHead(expected, record.head[to])) {
    // Stages that come back after the merge was committed would be a conflict out of nowhere.
    survey.strayed =
      head.commit !== expected.commit && record.paths.some(({ index }) => index?.[to]?.some(({ stage }) => stage));
    return survey;
  }
  survey.destination = await findDestination(repo, record.head[to], survey);
  if (sameHead(head, survey.destination)) return survey;

  const branch =
    survey.destination.ref !== head.ref && !record.summary.sharesBranch
      ? await readRef(repo, survey.destination.ref ?? '')
      : undefined;
  const holder = branch && holderOf(repo, branch);
  if (holder) survey.held = problems.heldByWorktree(branch.ref, holder, existsSync(holder));
  const operation = await operationInProgress(repo);
  if (operation) refuse(problems.inProgress(operation));
  survey.strayed = head.ref && !isUnfinished(record) ? head.ref !== expected.ref : !sameHead(head, expected);
  if (!head.ref && head.commit) {
    const unkept = (await unkeptCommits(repo, [head.commit])).map(({ id }) => id);
    if (unkept.length && head.commit !== expected.commit) refuse(problems.laterCommits(unkept));
    survey.pins.push(...unkept.slice(0, 1));
  }
  return survey;
}

/** A branch is returned to as it is now, and made again if it has been deleted. */
async function findDestination(repo: Repository, recorded: Head, survey: HeadSurvey): Promise<Head> {
  const { facets } = survey;
  const { ref, commit } = recorded;
  const branch = ref ? await readRef(repo, ref) : undefined;

  const step = facets.find(({ facet }) => facet.kind === 'branch' && facet.key === ref);
  const tip = step ? (step.wanted as BranchState)?.tip : (branch?.oid ?? commit);
  if (tip && tip !== branch?.oid && !(await hasObject(repo, tip))) {
    // The branch was deleted and its commits collected, so there is nowhere to go.
    survey.movedOn.push({ kind: 'branch', key: ref ?? tip, before: null });
    survey.facets = facets.filter((other) => other !== step);
    return survey.head;
  }
  if (ref && tip && !branch && !step) {
    facets.push({ facet: { kind: 'branch', key: ref, before: null }, now: null, wanted: { tip, settings: {} } });
  }
  return tip === commit ? recorded : { ref, commit: tip };
}
