import { readdir } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { unkeptCommits } from '../../git/commits';
import { readConfig } from '../../git/config';
import { type Head, readHead, treeOf } from '../../git/head';
import { readIndex } from '../../git/index-entries';
import { hasObject } from '../../git/objects';
import { readRef } from '../../git/refs';
import type { Repository } from '../../git/repository';
import {
  depopulateSubmodule,
  isAbsorbed,
  openSubmodule,
  populateSubmodule,
  storedGitDir,
  switchSubmodule,
} from '../../git/submodules';
import { diffTrees, SUBMODULE, type TreeChange } from '../../git/trees';
import { holdsOnlyCommittedFiles } from '../../git/worktrees';
import { LocalWork } from './local-work';

// Git's own --recurse-submodules can stop half-way at a submodule that was never cloned, and a forced checkout
// discards work inside. So the superproject is switched alone, and each submodule is moved afterwards.

/** Null when it is not checked out. `gitDir` is relative to the superproject's. */
export type SubmoduleState = { head: Head; gitDir: string } | null;

export async function readSubmodule(repo: Repository, path: string): Promise<SubmoduleState> {
  const submodule = await openSubmodule(repo, path);
  return submodule ? { head: await readHead(submodule), gitDir: relative(repo.gitDir, submodule.gitDir) } : null;
}

export async function writeSubmodule(repo: Repository, path: string, wanted: SubmoduleState): Promise<void> {
  const submodule = await openSubmodule(repo, path);
  if (!wanted) return submodule && depopulateSubmodule(submodule, (await readIndex(repo, [path])).has(path));
  if (!submodule) return populateSubmodule(repo, path, resolve(repo.gitDir, wanted.gitDir), wanted.head);
  const { ref, commit } = wanted.head;
  await switchSubmodule(submodule, ref && (await readRef(submodule, ref))?.oid === commit ? wanted.head : { commit });
}

/** Whether moving the submodule would overwrite files or strand commits. `recorded` is a commit that the superproject keeps. */
export async function workInTheWay(
  repo: Repository,
  path: string,
  wanted: SubmoduleState,
  recorded: string | undefined,
): Promise<boolean> {
  const submodule = await openSubmodule(repo, path);
  if (!submodule) return wanted !== null && (await readdir(join(repo.root, path)).catch(() => [])).length > 0;
  const head = await readHead(submodule);
  const keptBy = [recorded, wanted?.head.commit].filter((commit) => commit !== undefined);
  if (!head.ref && head.commit && (await unkeptCommits(submodule, [head.commit], { keptBy })).length) return true;
  if (!wanted) return !(await canBeRemoved(submodule));
  const changes = await diffTrees(submodule, treeOf(submodule, head), treeOf(submodule, wanted.head));
  const work = await LocalWork.read(
    submodule,
    head,
    changes.map((change) => change.path),
  );
  return (await work.blockers(changes)).length > 0;
}

async function canBeRemoved(submodule: Repository): Promise<boolean> {
  if (!(await isAbsorbed(submodule)) || !(await holdsOnlyCommittedFiles(submodule))) return false;
  for (const [path, [entry]] of await readIndex(submodule)) {
    const nested = entry?.mode === SUBMODULE && (await openSubmodule(submodule, path));
    if (nested && !(await canBeRemoved(nested))) return false;
  }
  return true;
}

export interface SubmodulePlan {
  /** Outer submodules come before those inside them. */
  moves: Map<string, SubmoduleState>;
  blocked: string[];
  /** Not at their commit afterwards: not asked for, never cloned, or lacking the commit. */
  behind: string[];
}

export async function wantsRecursion(repo: Repository, asked: boolean | undefined): Promise<boolean> {
  return asked ?? (await readConfig(repo)).flag('submodule.recurse');
}

/** What has to happen in submodules for them to follow `changes`, which lead to `tree`. */
export async function planSubmodules(
  repo: Repository,
  changes: TreeChange[],
  tree: string,
  asked: boolean | undefined,
): Promise<SubmodulePlan> {
  const plan: SubmodulePlan = { moves: new Map(), blocked: [], behind: [] };
  const affected = changes.filter(({ from, to }) => from?.mode === SUBMODULE || to?.mode === SUBMODULE);
  const recurse = affected.length > 0 && (await wantsRecursion(repo, asked));
  for (const { path, from, to } of affected) {
    const submodule = await openSubmodule(repo, path);
    const head = submodule && (await readHead(submodule));
    const commit = to?.mode === SUBMODULE ? to.oid : undefined;
    if (head?.commit === commit || (!commit && (to || !recurse))) continue;

    let wanted: SubmoduleState = null;
    if (commit) {
      const gitDir = recurse
        ? (submodule?.gitDir ?? (await storedGitDir(repo, await readConfig(repo), tree, path)))
        : undefined;
      const stored = {
        ...repo,
        git: repo.git.elsewhere(repo.root).with({ env: { GIT_DIR: gitDir ?? '', GIT_WORK_TREE: repo.root } }),
      };
      if (!gitDir || !(await hasObject(submodule ?? stored, commit))) {
        plan.behind.push(path);
        continue;
      }
      wanted = { head: { commit }, gitDir: relative(repo.gitDir, gitDir) };
    }
    if (await workInTheWay(repo, path, wanted, from?.oid)) plan.blocked.push(path);
    plan.moves.set(path, wanted);
    if (!submodule || !head || !commit) continue;

    const inner = await planSubmodules(
      submodule,
      await diffTrees(submodule, treeOf(submodule, head), commit),
      commit,
      recurse,
    );
    for (const [below, state] of inner.moves) {
      plan.moves.set(
        `${path}/${below}`,
        state && { ...state, gitDir: relative(repo.gitDir, resolve(submodule.gitDir, state.gitDir)) },
      );
    }
    if (inner.blocked.length) plan.blocked.push(path);
    if (inner.behind.length) plan.behind.push(path);
  }
  return plan;
}

export async function moveSubmodules(repo: Repository, { moves }: SubmodulePlan): Promise<void> {
  for (const [path, wanted] of moves) await writeSubmodule(repo, path, wanted);
}
