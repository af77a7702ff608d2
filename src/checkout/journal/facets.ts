import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unkeptCommits } from '../../git/commits';
import { readConfig, setConfig } from '../../git/config';
import { branchName, type Head, readHead, sameHead } from '../../git/head';
import { readRef, updateRefs } from '../../git/refs';
import { findRepository, type Repository } from '../../git/repository';
import { readSparse, type SparseSettings, writeSparse } from '../../git/sparse';
import { holderOf, holdsOnlyCommittedFiles, isKeptByGit } from '../../git/worktrees';
import { listParked, type ParkedState, writeParked } from '../moving/parked-sets';
import { readSubmodule, type SubmoduleState, workInTheWay, writeSubmodule } from '../moving/submodules';
import type { FacetKey, JournalRecord } from './record';

interface Transition<State> {
  key: string;
  now: State;
  /** Absent when the operation never finished. */
  expected: State | undefined;
  wanted: State;
}

/** How the journal reads and sets one kind of state. Null means that the thing does not exist. */
export interface Facet<State> {
  read(repo: Repository, key: string): Promise<State>;
  /** `now` is what was found, and judged safe to replace. */
  write(repo: Repository, key: string, wanted: State, now: State): Promise<void>;
  /** Whether it holds later work, or is in use, so that it must be left alone. */
  hasMovedOn?(
    repo: Repository,
    transition: Transition<State>,
    record: JournalRecord,
    releasedWorktrees: string[],
  ): Promise<boolean>;
  /** Commits that only this state keeps. */
  keeps?(repo: Repository, key: string, state: State): Promise<string[]>;
}

export type BranchState = { tip: string; settings: Record<string, string[]> } | null;
const UPSTREAM_SETTINGS = ['remote', 'merge', 'rebase'];

const branch: Facet<BranchState> = {
  async read(repo, ref) {
    const found = await readRef(repo, ref);
    if (!found) return null;
    const config = await readConfig(repo);
    const settings = UPSTREAM_SETTINGS.map((name) => [name, config.all(`branch.${branchName(ref)}.${name}`)] as const);
    return { tip: found.oid, settings: Object.fromEntries(settings) };
  },
  async write(repo, ref, wanted, now) {
    await updateRefs(repo, [[ref, wanted?.tip ?? null, now?.tip ?? null]], 'switchback: undo or redo');
    for (const name of UPSTREAM_SETTINGS) {
      const values = wanted?.settings[name] ?? [];
      if (values.join('\n') !== (now?.settings[name] ?? []).join('\n'))
        await setConfig(repo, `branch.${branchName(ref)}.${name}`, values);
    }
  },
  async hasMovedOn(repo, { key, now, expected, wanted }, { head }, released) {
    if (!now || now.tip === wanted?.tip) return false;
    // Without a record of where the operation put it, it was meant to be at HEAD's new commit.
    if (expected === undefined ? head.after.ref === key && now.tip !== head.after.commit : now.tip !== expected?.tip)
      return true;
    const ref = await readRef(repo, key);
    const holder = ref && holderOf(repo, ref);
    if (holder) return !released.includes(holder);
    return sameHead(head.before, head.after) && (await readHead(repo)).ref === key;
  },
  async keeps(repo, ref, state) {
    return state && (await unkeptCommits(repo, [state.tip], { ignoring: [ref] })).length ? [state.tip] : [];
  },
};

const parked: Facet<ParkedState> = {
  async read(repo, id) {
    const set = (await listParked(repo)).find((candidate) => candidate.id === id);
    return set ? { message: set.message, branch: set.branch ?? null } : null;
  },
  write: writeParked,
  keeps: (_, id, state) => Promise.resolve(state ? [id] : []),
};

const sparse: Facet<SparseSettings> = { read: readSparse, write: (repo, _, wanted) => writeSparse(repo, wanted) };

const submodule: Facet<SubmoduleState> = {
  read: readSubmodule,
  write: writeSubmodule,
  async hasMovedOn(repo, { key, now, expected, wanted }) {
    if (now && expected && !sameHead(now.head, expected.head)) return true;
    return workInTheWay(repo, key, wanted, now?.head.commit);
  },
};

const openWorktree = (repo: Repository, folder: string): Promise<Repository> =>
  findRepository(repo.git.elsewhere(folder), repo.version);

const worktree: Facet<Head | null> = {
  read: async (repo, folder) => (existsSync(join(folder, '.git')) ? readHead(await openWorktree(repo, folder)) : null),
  async write({ git }, folder, wanted) {
    if (!wanted) await git.run(['worktree', 'remove', '--', folder]);
    else
      await git.run([
        'worktree',
        'add',
        '--quiet',
        ...(wanted.ref ? ['--', folder, branchName(wanted.ref)] : ['--detach', '--', folder, wanted.commit ?? 'HEAD']),
      ]);
  },
  async hasMovedOn(repo, { key, now, expected }) {
    if (!now) return false;
    const opened = await openWorktree(repo, key);
    return (
      (expected !== undefined && !sameHead(now, expected ?? {})) ||
      isKeptByGit(opened) ||
      !(await holdsOnlyCommittedFiles(opened))
    );
  },
};

export const FACETS = { branch, parked, sparse, submodule, worktree } as Record<FacetKey['kind'], Facet<unknown>>;
