import { eachField } from '../../system/bytes';
import { inSlices } from '../../system/slices';
import { BRANCHES, type Head } from '../refs/head';
import { asStaged, type IndexEntry } from '../index/entries';
import { configured, type Repository } from '../run/repository';
import type { TreeEntry } from '../history/trees';

export interface TrackedStatus {
  /** What HEAD has. */
  base?: TreeEntry;
  index: IndexEntry[];
  isStaged: boolean;
  /** The file against the index. Only `content` can have been judged by reading it. */
  differs?: 'content' | 'otherwise';
}

export interface Status {
  head: Head;
  tracked: Map<string, TrackedStatus>;
  /** In both lists a folder ends in a slash. An untracked one is another repository. */
  untracked: string[];
  ignored: string[];
}

/** Git would run a clean filter on each file whose time has changed, and LFS's stores a copy of what it is given. */
export function withoutFilters(repo: Repository, filters: string[]): Repository {
  const off = filters.flatMap((name): [string, string][] => [
    [`filter.${name}.clean`, ''],
    [`filter.${name}.process`, ''],
    [`filter.${name}.required`, 'false'],
  ]);
  return configured(repo, { config: Object.fromEntries(off) });
}

function entryOf(mode = '', oid = ''): TreeEntry | undefined {
  return mode === '000000' ? undefined : { mode, oid };
}

function parseTracked(row: string, emptyBlob: string): [string, TrackedStatus] {
  const words = row.split(' ');
  if (words[0] === 'u') {
    const index = [1, 2, 3].flatMap((stage) => {
      const entry = entryOf(words[2 + stage], words[6 + stage]);
      return entry ? [{ ...entry, stage }] : [];
    });
    return [words.slice(10).join(' '), { index, isStaged: true, differs: 'otherwise' }];
  }
  const [, [staged, onDisk] = '', , headMode, indexMode, fileMode = '', headOid, indexOid] = words;
  const index: IndexEntry[] =
    onDisk === 'A'
      ? [{ mode: fileMode, oid: emptyBlob, stage: 0, intentToAdd: true }]
      : asStaged(entryOf(indexMode, indexOid));
  const differs = onDisk === '.' ? undefined : onDisk === 'M' && indexMode === fileMode ? 'content' : 'otherwise';
  const isStaged = staged !== '.' || onDisk === 'A';
  return [words.slice(8).join(' '), { base: entryOf(headMode, headOid), index, isStaged, differs }];
}

/** Parsed in slices, so that a long list never holds this thread. Git does not enter an ignored folder for it. */
export async function readStatus(repo: Repository, pathspecs: string[], untracked: boolean): Promise<Status> {
  const args = [
    ...['status', '--porcelain=v2', '-z', '--branch', '--no-ahead-behind', '--no-renames', '--ignore-submodules=dirty'],
    ...(untracked ? ['--untracked-files=all', '--ignored=matching'] : ['--untracked-files=no']),
  ];
  const status: Status = { head: {}, tracked: new Map(), untracked: [], ignored: [] };
  const { stdout } = await repo.git.run([...args, '--', ...pathspecs]);
  await inSlices(eachField(stdout), (row) => {
    if (row.startsWith('?')) status.untracked.push(row.slice(2));
    else if (row.startsWith('!')) status.ignored.push(row.slice(2));
    else if (!row.startsWith('#')) status.tracked.set(...parseTracked(row, repo.emptyBlob));
    else {
      const [, key, value = ''] = row.split(' ');
      if (key === 'branch.oid' && value !== '(initial)') status.head.commit = value;
      if (key === 'branch.head' && value !== '(detached)') status.head.ref = BRANCHES + value;
    }
  });
  return status;
}
