// The versions that have left the index. One may have been the only copy of work that its file no longer has.
import { readTree, type TreeEntry } from '../../git/history/trees';
import { atStage, isConflict } from '../../git/index/entries';
import type { Repository } from '../../git/run/repository';
import { inSlices } from '../../system/slices';
import type { Departure } from './departures';
import { hasText, type Header, type KeptPath, type KeptStage, type Moment, stagedOf, stagesOf } from './moment';

type Look = Pick<Moment, 'header' | 'work'>;

/**
 * A staged version that the file was equal to is judged as the file. The sides of a merge are in its commits. With none
 * in progress, even "ours" is work if it was staged before a stash was applied.
 */
function workInIndex(kept: KeptPath, { incoming }: Header): KeptStage[] {
  const stages = stagesOf(kept);
  if (isConflict(stages)) return incoming ? [] : stages.filter(({ stage }) => stage > 1);
  return kept.status === 'as-staged' && hasText(kept.file) ? [] : stages;
}

function committedIn(repo: Repository, { header }: Look, paths: string[]): Promise<Map<string, TreeEntry>> {
  const { commit } = header.head;
  return commit && paths.length ? readTree(repo, commit, paths) : Promise.resolve(new Map<string, TreeEntry>());
}

/** `snapshot` is the id under which the work of `before` is listed. */
export async function findUnstaged(
  repo: Repository,
  before: Look,
  snapshot: string,
  after: Look,
): Promise<Departure[]> {
  const gone: { path: string; kept: KeptPath; version: KeptStage }[] = [];
  await inSlices(before.work, ([path, kept]) => {
    const now = after.work.get(path);
    for (const version of now?.index === 'not-kept' ? [] : workInIndex(kept, before.header))
      if (!stagesOf(now).some(({ oid }) => oid === version.oid)) gone.push({ path, kept, version });
  });
  const hasHeadMoved = before.header.head.commit !== after.header.head.commit;
  const [formerly, committed] = await Promise.all([
    committedIn(
      repo,
      before,
      gone.flatMap(({ path, version }) => (version.stage ? path : [])),
    ),
    committedIn(repo, after, hasHeadMoved ? gone.map(({ path }) => path) : []),
  ]);

  return gone.flatMap(({ path, kept, version: { stage, oid, content } }): Departure[] => {
    const base = stage ? formerly.get(path)?.oid : kept.base;
    if (!content?.size || (stage && oid === base)) return [];
    const now = after.work.get(path);
    const next = (stagedOf(now) ?? committed.get(path))?.oid;
    const bases = [base, atStage(stagesOf(kept), 1)?.oid].filter((blob) => blob !== undefined);
    const successor = next === undefined ? undefined : { blobs: now ? [] : [next], isOlderSnapshot: false };
    const file = { kind: 'file' as const, mode: 0, ...content };
    return [{ path, snapshot, kept, file, bases, isStaged: true, successor }];
  });
}
