// Which losses are worth a notice, and when. A false alarm teaches the user to ignore the true one.
// Everything here is a guess, so it may silence a notice, and never decides what is marked or kept.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readConfig } from '../../git/run/config';
import type { Repository } from '../../git/run/repository';
import { isSubstantial } from './departures';
import type { Judgement } from './judge';
import { ageOf } from './limits';
import type { Work } from './moment';
import type { LostFile, Mark } from './records';

/** A file that came and went within this time was some program's scratch file. */
const SHORT_LIFE = 15_000;
/** In milliseconds, how long a notice waits: */
const PATIENCE = {
  /** when nothing is left to wipe, for the editor's word on a deletion; */
  afterAll: 1000,
  /** otherwise for the rest of `git reset; git checkout .; git clean`, or for a generator to write its files again; */
  usual: 7000,
  /** and for a commit hook that has set edits aside. */
  forHook: 30_000,
};

/** What editors and tools leave beside a file for as long as they work on it. */
const LITTER =
  /(^|\/)(\.#[^/]*|#[^/]*#|~\$[^/]*|\.~lock\.[^/]*|\.DS_Store|Thumbs\.db)$|(\.(te?mp|sw[nop]|pid|orig|rej)|~)$/i;
const OUTPUT_FOLDER = /(^|\/)(dist|out|build|target|coverage|node_modules|__pycache__|\.next|\.cache|_site)\//;
const OUTPUT_FILE =
  /\.(log|map|pyc|o|class|tsbuildinfo)$|[.-](?=[A-Za-z]*\d)(?=\d*[A-Za-z])[0-9A-Za-z]{8,}\.\w+$|-[A-Z2-7]{8}\.\w+$/;
/** Package managers add to these and take away again. */
const MANIFEST =
  /(^|\/)(package\.json|Cargo\.toml|go\.(mod|sum)|pyproject\.toml|composer\.json|[^/]*[.-]lock(\.\w+|b)?)$/;

export interface Circumstances {
  isByHand: (path: string) => boolean;
  hasGitActed: boolean;
  /** The stash or commit that held the version was made a moment ago, so it was a way to throw it away. */
  wasJustPutAway: (snapshot: string) => boolean;
}

export function alarmFor({ departure, finding, loss }: Judgement, around: Circumstances): LostFile['alarm'] {
  const { path, kept, isStaged, snapshot } = departure;
  if (loss === 'unkept') return around.wasJustPutAway(snapshot) ? 'notice' : 'none';
  if (around.isByHand(path) || loss === 'replaced') return 'none';
  if (isStaged || kept.status === 'unsure') return 'join';
  if (loss === 'trimmed') return 'join';
  if (kept.typed) return 'notice';

  const isUntracked = kept.status === 'untracked' || kept.status === 'ignored';
  if (isUntracked && LITTER.test(path)) return 'none';
  if (loss === 'reverted' && kept.rewrites) return 'none';
  const isShortLived = kept.since !== undefined && ageOf(kept.since) < SHORT_LIFE;
  if (isUntracked && kept.index === 'committed')
    return isShortLived || OUTPUT_FOLDER.test(path) || OUTPUT_FILE.test(path) ? 'join' : 'notice';
  if (around.hasGitActed) return 'notice';
  const isOwnOutput = MANIFEST.test(path) || OUTPUT_FOLDER.test(path);
  return isOwnOutput || (isShortLived && !isSubstantial(finding.missing)) ? 'join' : 'notice';
}

async function hasCommitHook(repo: Repository): Promise<boolean> {
  const folder = (await readConfig(repo)).get('core.hookspath');
  return existsSync(join(folder ? resolve(repo.root, folder) : join(repo.commonDir, 'hooks'), 'pre-commit'));
}

/** How long after the last of these losses their notice is due, with `work` still in the tree. */
export async function patienceFor(repo: Repository, marks: Mark[], work: Work): Promise<number> {
  const isGitsDoing = marks.some(({ lost, reset }) => reset ?? lost.some(({ isTracked }) => isTracked));
  if (isGitsDoing && !work.size) return PATIENCE.afterAll;
  const hasStaged = [...work.values()].some(({ index }) => index !== 'committed');
  return hasStaged && (await hasCommitHook(repo)) ? PATIENCE.forHook : PATIENCE.usual;
}
