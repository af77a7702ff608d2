import * as l10n from '@vscode/l10n';
import { Disk } from '../../git/disk';
import { isConflict } from '../../git/index-entries';
import { ancestorsOf, foldersOf, isWithin, parentOf } from '../../git/paths';
import type { Repository } from '../../git/repository';
import { coneFolders, disableSparse, readSparse, setConeFolders } from '../../git/sparse';
import { trackedSpellings } from '../../git/tracked-spelling';
import { SUBMODULE } from '../../git/trees';
import { filesWithLossyFilter, WorkingFiles } from '../../git/working-files';
import { notices } from '../notices';
import type { Operation } from '../operation';
import { nameSome, problems, refuse } from '../problems';
import { repositoryPaths } from '../request-paths';
import type { Change, RequestOf } from '../types';
import { refuseForbiddenFiles } from '../writes/forbidden-names';
import { refuseIfInUse } from '../writes/in-use';

export async function prepareSparse(repo: Repository, request: RequestOf<'sparse'>): Promise<Operation> {
  const folders = request.folders && (await trackedSpellings(repo, repositoryPaths(repo, request.folders)));
  const [settings, { index, modified, disk }] = await Promise.all([readSparse(repo), WorkingFiles.read(repo)]);
  if (folders && settings.enabled && !coneFolders(settings)) refuse(problems.handWrittenPatterns());
  const unusable =
    folders?.filter(
      (path) => !path || /[\r\n]/.test(path) || (index.has(path) && index.get(path)?.[0]?.mode !== SUBMODULE),
    ) ?? [];
  if (unusable.length) refuse(problems.notAFolder(unusable));

  // A cone holds its folders whole, and the files that lie directly in the folders above them.
  const [whole, above] = [new Set(folders), foldersOf(folders ?? []).add('')];
  const isInCone = (path: string): boolean => !folders || above.has(parentOf(path)) || isWithin(whole, path);
  const isNoChange = !folders && !settings.enabled;
  const changes: Change[] = [];
  const flagged: string[] = [];
  for (const [path, entries] of isNoChange ? [] : index) {
    const isSkipped = entries[0]?.skipWorktree;
    // A flag that the user set by hand, which applying patterns would clear.
    if (isSkipped && (!settings.enabled || disk.hasFile(path))) flagged.push(path);
    if (isConflict(entries) || entries[0]?.mode === SUBMODULE) continue;
    if (isInCone(path) ? isSkipped && !disk.stat(path) : disk.hasFile(path) && !modified.has(path)) {
      changes.push({ path, action: isInCone(path) ? 'create' : 'delete', losesWork: false });
    }
  }
  const pathsTo = (wanted: Change['action']): string[] =>
    changes.filter(({ action }) => action === wanted).map(({ path }) => path);
  refuseForbiddenFiles(pathsTo('create'));
  const inTheWay = (await disk.obstacles(pathsTo('create'))).filter((path) => disk.hasFile(path));
  if (inTheWay.length) refuse(problems.changesInTheWay(inTheWay));

  const title = !folders
    ? l10n.t('Returned to the full checkout')
    : folders.length
      ? l10n.t('Checked out only {0}', nameSome(folders))
      : l10n.t('Checked out only the top-level files');
  return {
    summary: { kind: 'sparse', title },
    preview: () => Promise.resolve({ changes }),
    scope: async () => ({
      resources: [{ kind: 'sparse', key: '', wanted: 'unknown' }],
      entries: flagged,
      // Git takes a file for unchanged, and removes it, although a filter hides part of it.
      files: [...flagged, ...(await filesWithLossyFilter(repo)).filter((path) => !isInCone(path))],
    }),
    async execute(writer) {
      if (isNoChange) return;
      await refuseIfInUse(repo, () => pathsTo('delete'));
      await writer.letGit(() => (folders ? setConeFolders(repo, folders) : disableSparse(repo)));
      const now = new Disk(repo.root);
      const dropped = [...index]
        .filter(([path, [entry]]) => !entry?.skipWorktree && !isInCone(path))
        .map(([path]) => ancestorsOf(path).findLast((folder) => !above.has(folder)) ?? path);
      const kept = [...new Set(dropped)].filter((folder) => now.isFolder(folder));
      return { notices: kept.length ? [notices.keptFiles(kept)] : [] };
    },
  };
}
