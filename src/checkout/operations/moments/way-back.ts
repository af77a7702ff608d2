// What has to be written for the working tree and the index to be as they were at a moment. Three lists name every path
// that can differ: the moment's work, today's work, and the changes between the two commits.
import { hasObject } from '../../../git/history/objects';
import { diffTrees, readTree, SUBMODULE, type TreeEntry } from '../../../git/history/trees';
import { type Index, readIndex } from '../../../git/index/entries';
import { type Head, treeOf } from '../../../git/refs/head';
import type { Repository } from '../../../git/run/repository';
import { isIgnoreFile, matchRulesOf } from '../../../git/worktree/ignores';
import { outsideSparse } from '../../../git/worktree/sparse';
import { isWithin } from '../../../system/paths';
import { inSlices } from '../../../system/slices';
import { problems, refuse } from '../../problems';
import { limitsOf } from '../../snapshots/limits';
import { leftOutAt, type Moment } from '../../snapshots/moment';
import { Survey } from '../../snapshots/survey';
import { WatchedDisk } from '../../snapshots/watched-disk';
import { hasContent } from '../../store/file-state';
import { skipped } from '../../writes/committed';
import { committed, type Write, type Writes } from '../../writes/writes';
import type { KeptWrites } from './kept-writes';

export interface WayBack {
  head: Head;
  /** What each path was, where that may not be what it is. */
  wanted: Writes;
  index: Index;
  /** What stays as it is, because the moment could not have held it. A folder ends in a slash. */
  spared: string[];
}

/** Refuses a moment whose files cannot all be known. */
export async function openWhole(repo: Repository, kept: KeptWrites, id: string): Promise<Moment> {
  const moment = await kept.catalogue.open(id);
  const { head, isPartial } = moment.header;
  if (isPartial) refuse(problems.partialMoment());
  if (head.commit && !(await hasObject(repo, head.commit))) refuse(problems.momentWithoutCommit(head.commit));
  return moment;
}

export async function findWayBack(repo: Repository, kept: KeptWrites, moment: Moment, within = ['']): Promise<WayBack> {
  const limits = limitsOf(kept.catalogue.store.read('limits'));
  const today = await Survey.read(repo, limits.keepIgnored, { within });
  const then = treeOf(repo, moment.header.head);
  const selected = new Set(within);
  const moved = await diffTrees(repo, then, treeOf(repo, today.head), selected.has('') ? undefined : within);
  const named = [...moment.work.keys(), ...today.tracked.keys(), ...today.untracked, ...moved.map(({ path }) => path)];
  const paths = [...new Set(named)].filter((path) => isWithin(selected, path)).sort();
  const [versions, index, outside] = await Promise.all([
    readTree(repo, then, paths),
    readIndex(repo, paths),
    outsideSparse(repo, paths),
  ]);
  const isNew = (path: string): boolean => !versions.has(path) && !moment.work.has(path);
  const ignoredThen = new Set(
    moment.header.head.commit && named.some(isIgnoreFile) ? await matchRulesOf(repo, then, paths.filter(isNew)) : [],
  );

  const disk = new WatchedDisk(repo.root);
  const couldNotHold = (path: string): boolean =>
    leftOutAt(moment.left, path) !== undefined ||
    ignoredThen.has(path) ||
    today.optedIn.has(path) ||
    (disk.stat(path)?.size ?? 0) > limits.fileBytes;
  const wanted: Writes = new Map();
  const spared = new Set([...today.repositories].filter((folder) => isWithin(selected, folder.slice(0, -1))));
  await inSlices(paths, (path) => {
    const [row, version] = [moment.work.get(path), versions.get(path)];
    const write: Write = row
      ? kept.writeOf(row, version)
      : outside.has(path) && version
        ? skipped(version)
        : committed(version);
    // Of a tracked file that was left out, nothing is known.
    if (!row && version && moment.left.has(path)) [write.file, write.index] = [undefined, undefined];
    const isUnread = !index.has(path) && !today.untracked.has(path) && disk.hasFile(path);
    if (write.file?.kind === 'absent' && (isUnread || (isNew(path) && couldNotHold(path)))) write.file = undefined;
    if (isSubmodule(version, index.get(path)?.[0]) && disk.isFolder(path)) write.file = undefined;
    if (disk.isUnreadable(path)) write.file = undefined;
    if (!write.file && (moment.left.has(path) || !row) && (disk.hasFile(path) || version) && !isSubmodule(version))
      spared.add(path);
    wanted.set(path, write);
  });
  await keepObstacles(disk, wanted, spared);
  return { head: today.head, wanted, index, spared: [...spared].sort() };
}

const isSubmodule = (...entries: (TreeEntry | undefined)[]): boolean =>
  entries.some((entry) => entry?.mode === SUBMODULE);

/** A file does not come back where that would take the place of one that has to stay, such as an ignored one. */
export async function keepObstacles(disk: WatchedDisk, wanted: Writes, spared: Set<string>): Promise<void> {
  await inSlices(wanted, async ([path, write]) => {
    if (!write.file || !hasContent(write.file) || !(disk.isFolder(path) || disk.blockingParent(path))) return;
    const staying = (await disk.obstacles([path])).filter(
      (other) => disk.hasFile(other) && wanted.get(other)?.file?.kind !== 'absent',
    );
    if (!staying.length) return;
    write.file = undefined;
    spared.add(disk.isFolder(path) ? `${path}/` : (staying[0] as string));
  });
}
