import { type Config, readConfig } from '../../git/config';
import { BRANCHES } from '../../git/head';
import { branchesAt, readRef, readRefs, type Ref, REMOTES } from '../../git/refs';
import { localNameFor, trackingRefsFor } from '../../git/remotes';
import type { Repository } from '../../git/repository';
import { expandShorthand, isValidBranchName, resolveCommit } from '../../git/revisions';
import { revisionLabel } from '../labels';
import { problems, refuse } from '../problems';

export type Target =
  /** `remote` is the remote branch that was asked for, if the branch was found through one. */
  | { kind: 'branch'; branch: Ref; remote?: Ref }
  | { kind: 'new-branch'; name: string; remote: Ref; track: boolean }
  | { kind: 'commit'; commit: string; label: string };

/** Like `git switch`, prefers a branch to a tag of the same name. */
export async function commitOf(repo: Repository, given: string): Promise<string> {
  const text = await expandShorthand(repo, given);
  const commit = (await readRef(repo, BRANCHES + text))?.oid ?? (await resolveCommit(repo, text));
  return commit ?? refuse(text === '@{-1}' ? problems.noPreviousBranch() : problems.unknownRevision(given));
}

/** Reads a target as `git switch` does, except that a full remote ref means the local branch that tracks it. */
export async function resolveTarget(
  repo: Repository,
  { target, detach, guess }: { target: string; detach?: boolean; guess?: boolean },
): Promise<Target> {
  if (detach) return { kind: 'commit', commit: await commitOf(repo, target), label: revisionLabel(target) };
  const text = await expandShorthand(repo, target);
  const branch = await readThrough(repo, text.startsWith(BRANCHES) ? text : BRANCHES + text);
  if (branch?.ref.startsWith(BRANCHES)) return { kind: 'branch', branch };
  const remote = text.startsWith(REMOTES) ? await readThrough(repo, text) : undefined;
  if (remote) return localBranchFor(repo, await readConfig(repo), remote);

  const commit = await resolveCommit(repo, text);
  if (commit) refuse(problems.needsDetach(revisionLabel(text), commit, await branchesAt(repo, commit)));
  if (text === '@{-1}') refuse(problems.noPreviousBranch());
  const config = await readConfig(repo);
  const guessed =
    (guess ?? config.flag('checkout.guess', true)) &&
    isValidBranchName(text) &&
    (await guessRemote(repo, config, text));
  if (!guessed) refuse(problems.unknownRevision(text));
  await refuseIfNameClashes(repo, text);
  return { kind: 'new-branch', name: text, remote: guessed, track: true };
}

async function readThrough(repo: Repository, name: string): Promise<Ref | undefined> {
  const ref = await readRef(repo, name);
  return ref?.pointsAt ? readRef(repo, ref.pointsAt) : ref;
}

async function guessRemote(repo: Repository, config: Config, name: string): Promise<Ref | undefined> {
  const candidates = trackingRefsFor(config, name);
  const refs = await readRefs(
    repo,
    candidates.map(({ ref }) => ref),
  );
  const found = candidates.flatMap(({ remote, ref }) =>
    refs.filter((other) => other.ref === ref).map((tracking) => ({ remote, tracking })),
  );
  if (found.length < 2) return found[0]?.tracking;
  const preferred = found.find(({ remote }) => remote === config.get('checkout.defaultremote'));
  return (
    preferred?.tracking ??
    refuse(
      problems.ambiguousRemote(
        name,
        found.map(({ tracking }) => tracking.ref),
      ),
    )
  );
}

async function localBranchFor(repo: Repository, config: Config, remote: Ref): Promise<Target> {
  const { name, canTrack } = localNameFor(config, remote.ref);
  const branches = await readRefs(repo, [BRANCHES.slice(0, -1)]);
  const namesake = branches.find(({ ref }) => ref === BRANCHES + name);
  if (namesake?.upstream === remote.ref) return { kind: 'branch', branch: namesake, remote };
  // Feature branches often track the main one; among several it is not for us to choose.
  const trackers = branches.filter(({ upstream }) => upstream === remote.ref);
  if (trackers.length === 1 && trackers[0]) return { kind: 'branch', branch: trackers[0], remote };
  if (namesake) refuse(problems.branchTracksOther(namesake.ref, remote.ref));
  if (!isValidBranchName(name)) refuse(problems.invalidName(name));
  await refuseIfNameClashes(repo, name);
  return { kind: 'new-branch', name, remote, track: canTrack };
}

/** A branch's name cannot also be the folder of another. Returns the branch of exactly this name, if there is one. */
export async function refuseIfNameClashes(repo: Repository, name: string): Promise<Ref | undefined> {
  const ref = BRANCHES + name;
  const related = await readRefs(repo, [BRANCHES + (name.split('/')[0] ?? '')]);
  const clash = related.find((other) => other.ref.startsWith(`${ref}/`) || ref.startsWith(`${other.ref}/`));
  return clash ? refuse(problems.nameClash(name, clash.ref)) : related.find((other) => other.ref === ref);
}
