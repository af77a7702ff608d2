// A file that the user starts to ignore may be a secret, and leaves every snapshot. No other rule deletes anything.
import { statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { visitTracked } from '../../git/index/index-stats';
import type { Repository } from '../../git/run/repository';
import { findIgnoreRules, type IgnoreRule, isIgnoreFile, readCommittedRules } from '../../git/worktree/ignores';
import { readTreeSettings } from '../../git/worktree/tree-settings';
import { ruleFilesOf } from '../../git/worktree/working-files';
import { inSlices } from '../../system/slices';
import type { Censor } from './eviction';
import { keptIgnoredOf } from './kept-ignored';
import { ageOf, type Limits, MINUTE } from './limits';
import type { Tables, Transition } from './moment';
import type { Mark } from './records';
import { WatchedDisk } from './watched-disk';

/** A rule such as `*` may be the start of `*.log`, saved as it was typed. It counts once it has stood this long. */
const TYPING_TIME = 10 * MINUTE;

function isHalfTyped({ root }: Repository, { source, pattern }: IgnoreRule): boolean {
  const written = statSync(resolve(root, source), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return /^[*?./]*$/.test(pattern) && ageOf(written) < TYPING_TIME;
}

async function readRulesIn(repo: Repository, commits: (string | undefined)[], source: string): Promise<Set<string>> {
  const rules = new Set<string>();
  for (const commit of new Set(commits))
    for (const rule of commit ? await readCommittedRules(repo, commit, source) : []) rules.add(rule);
  return rules;
}

/** The commits whose checkout hid a file that is hidden still. A soft reset can leave their rules in the tree. */
function commitsThatHid(history: Transition[]): (string | undefined)[] {
  const commits = new Map<string, string | undefined>();
  for (const [at, { header, changes }] of history.entries())
    for (const [path, row] of changes.left)
      if (!row?.keptIn) commits.delete(path);
      // The newest may have just been made, with the user's own rule.
      else if (!commits.has(path) && at < history.length - 1) commits.set(path, header.head.commit);
  return [...commits.values()];
}

interface Authors {
  isAgentAtWork: boolean;
  isByHand: (path: string) => boolean;
  /** What our own operations wrote. */
  ours: Set<string>;
}

/** Notes in the look which files were ignored by others than the user. An agent may clean them away next. */
export async function spareIgnoredByOthers(before: Tables, after: Tables, authors: Authors): Promise<void> {
  const isByOthers = (path: string): boolean => {
    const rules = ruleFilesOf([path]);
    return !rules.some(authors.isByHand) && (authors.isAgentAtWork || rules.some((file) => authors.ours.has(file)));
  };
  await inSlices(after.left, ([path, row]) => {
    if (!row.keptIn || row.reason !== 'ignored') return;
    const earlier = before.left.get(path);
    if (earlier?.keptIn && earlier.reason === 'ignored' ? earlier.isSpared : isByOthers(path)) row.isSpared = true;
  });
}

function sparedIn(history: Transition[]): string[] {
  const rows = history.flatMap(({ changes }) => [...changes.left].filter(([, row]) => row?.keptIn));
  return [...new Map(rows)].flatMap(([path, row]) => (row?.isSpared ? path : []));
}

/** The rules of the `checkedOut` commits are not the user's own. */
export async function findSecrets(
  repo: Repository,
  history: Transition[],
  { marks, limits, checkedOut }: { marks: Map<string, Mark>; limits: Limits; checkedOut: (string | undefined)[] },
): Promise<Censor | undefined> {
  const paths = new Set(
    history.flatMap(({ changes }) => [...changes.work].flatMap(([path, kept]) => (kept ? path : []))),
  );
  for (const path of sparedIn(history)) paths.delete(path);
  const rules = await findIgnoreRules(repo, paths);
  if (!rules.size) return undefined;
  const wanted = keptIgnoredOf(await readTreeSettings(repo), limits.keepIgnored);
  await visitTracked(repo, (path) => void rules.delete(path));
  const committed = new Map<string, Set<string>>();
  const [ignored, byUser] = [new Set<string>(), new Set<string>()];
  for (const [path, rule] of rules) {
    if (wanted.has(path) || isHalfTyped(repo, rule)) continue;
    ignored.add(path);
    const { source, pattern } = rule;
    if (!committed.has(source) && isIgnoreFile(source) && !isAbsolute(source))
      committed.set(source, await readRulesIn(repo, [...checkedOut, ...commitsThatHid(history)], source));
    if (!committed.get(source)?.has(pattern)) byUser.add(path);
  }
  if (!ignored.size) return undefined;

  const marked = new Set([...marks.values()].flatMap(({ copies }) => copies));
  const disk = new WatchedDisk(repo.root);
  return (path, { status, base }, content) => {
    // What was tracked then and is not here now belongs to another branch.
    const isSecret = status === 'ignored' ? ignored.has(path) : byUser.has(path) && (!base || disk.hasFile(path));
    return isSecret && !marked.has(content?.sha256 ?? '') ? 'ignored' : undefined;
  };
}
