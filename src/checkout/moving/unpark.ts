import * as l10n from '@vscode/l10n';
import { type Head, treeOf } from '../../git/head';
import { sameEntry, diffTrees, readTree } from '../../git/trees';
import { buildTree } from '../../git/index-writes';
import { collisions } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { isIntact } from '../journal/copies';
import type { PathRecord } from '../journal/record';
import { readEntries } from '../journal/store';
import { headLabel } from '../labels';
import { notices } from '../notices';
import type { ConflictStyle, Problem } from '../types';
import { checkoutOf, sameFile } from '../writes/file-state';
import { combine, withoutBytes, type Writes } from '../writes/writes';
import { LocalWork } from './local-work';
import { type MergedWork, mergeWork } from './merge-work';
import type { Parked } from './parked-sets';

/** A parked set, merged onto the commit of `onto`. */
export async function mergeParked(
  repo: Repository,
  set: Parked,
  onto: Head,
  style?: ConflictStyle,
): Promise<MergedWork> {
  const untracked = await readTree(repo, set.untracked ?? repo.emptyTree);
  const working = untracked.size ? await buildTree(repo, set.id, untracked) : set.id;
  const labels = { ours: headLabel(onto), theirs: l10n.t('your parked changes') };
  const merged = await mergeWork(repo, {
    base: set.base,
    onto: treeOf(repo, onto),
    staged: set.staged,
    working,
    untracked: new Set(untracked.keys()),
    labels,
    style,
  });

  // A stash holds files as git cleans them. While the journal still has the originals, those come back instead.
  const originals = await originalsOf(repo, set.id);
  if (!originals.length) return merged;
  const paths = originals.map(({ path }) => path);
  const [parkedFiles, upstreamChanges] = await Promise.all([
    readTree(repo, working, paths),
    diffTrees(repo, set.base, treeOf(repo, onto), paths),
  ]);
  const changedUpstream = new Set(upstreamChanges.map(({ path }) => path));
  const inTheWay = new Set(collisions(merged.writes.keys(), paths));
  for (const { path, file, index } of originals) {
    const write = merged.writes.get(path) ?? (inTheWay.has(path) ? undefined : {});
    if (!write || changedUpstream.has(path) || merged.conflicts.includes(path)) continue;
    const isUnaltered = !write.file || sameFile(withoutBytes(write.file), checkoutOf(parkedFiles.get(path)));
    if (isUnaltered && file?.before.kind === 'file' && (await isIntact(repo, file.before))) write.file = file.before;
    if (index && (index.before[0]?.intentToAdd || sameEntry(index.before[0], write.index?.[0])))
      write.index = index.before;
    if (write.file ?? write.index) merged.writes.set(path, write);
  }
  return merged;
}

async function originalsOf(repo: Repository, id: string): Promise<PathRecord[]> {
  for await (const { record } of readEntries(repo)) {
    const made = record.facets.find(({ kind, key, before }) => kind === 'parked' && key === id && before === null);
    if (!made) continue;
    const parked = new Set(record.summary.parked);
    return record.paths.filter(({ path }) => parked.has(path));
  }
  return [];
}

/** The uncommitted work that these writes would overwrite, apart from what is `cleared` away first. */
export async function workUnder(
  repo: Repository,
  head: Head,
  writes: Writes,
  cleared: Writes = new Map(),
): Promise<string[]> {
  const work = await LocalWork.read(repo, head, [...writes.keys()]);
  const around = (await work.around(writes)).filter((path) => work.holdsWork(path) || !work.files.index.has(path));
  return [...new Set([...[...writes.keys()].filter((path) => work.holdsWork(path)), ...around])]
    .filter((path) => !cleared.has(path))
    .sort();
}

export interface Return {
  writes: Writes;
  /** The sets that come back, and are then dropped. */
  ids: string[];
  notices: Problem[];
}

/** Which of the sets parked on `to` come back by themselves: those that apply cleanly, the newest first. */
export async function planReturn(
  repo: Repository,
  sets: Parked[],
  from: Head,
  to: Head,
  cleared: Writes,
  taken: Writes,
): Promise<Return> {
  const planned: Return = { writes: new Map(), ids: [], notices: [] };
  for (const set of sets) {
    const { writes, conflicts, clashes, unstaged } = await mergeParked(repo, set, to);
    const others = new Set([...taken.keys(), ...planned.writes.keys()]);
    const overlap = [...[...writes.keys()].filter((path) => others.has(path)), ...collisions(others, writes.keys())];
    const obstacles = new Set([
      ...conflicts,
      ...clashes,
      ...unstaged,
      ...overlap,
      ...(await workUnder(repo, from, writes, cleared)),
    ]);
    if (obstacles.size) planned.notices.push(notices.stillParked(set.id, [...obstacles]));
    else {
      planned.writes = combine(planned.writes, writes);
      planned.ids.push(set.id);
      planned.notices.push(notices.unparked(set.id, [...writes.keys()].sort()));
    }
  }
  return planned;
}
