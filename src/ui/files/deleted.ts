import { commands, l10n } from 'vscode';
import { shortId } from '../../git/commits';
import { Disk } from '../../git/disk';
import { readHead } from '../../git/head';
import { deletionHistory } from '../../git/history';
import { atStage, type Index, readIndex } from '../../git/index-entries';
import { parentOf } from '../../git/paths';
import { configured, type Repository } from '../../git/repository';
import { filterInSlices } from '../../git/slices';
import { readTree, SUBMODULE, type TreeEntry } from '../../git/trees';
import type { Arguments, Command } from '../invocation';
import { matchesWords, pick, type Row } from '../parts/picker';
import { age, countFiles, joinParts } from '../parts/text';
import { blob, showDiff } from '../preview/diffs';
import { withPreviews } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';
import { Paged } from './paged';
import { restore } from './restore';

interface Deleted {
  path: string;
  version: TreeEntry;
  from: Pick<Arguments, 'source' | 'to'>;
  /** The commit that deleted it; absent when the deletion is not committed. */
  note?: string;
}

/** Tracked files that are not on disk. Those that the index lacks too are put back there as well. */
async function missingFiles(repo: Repository, folder: string, index: Index, hasCommit: boolean): Promise<Deleted[]> {
  const committed = hasCommit ? await readTree(repo, 'HEAD', [folder]) : [];
  const staged = [...index].flatMap(([path, entries]): Deleted[] => {
    const version = atStage(entries, 0);
    return version && !version.skipWorktree && !version.intentToAdd ? [{ path, version, from: {} }] : [];
  });
  const unstaged = [...committed]
    .filter(([path]) => !index.has(path))
    .map(([path, version]): Deleted => ({ path, version, from: { source: 'HEAD', to: 'both' } }));
  const disk = new Disk(repo.root);
  return filterInSlices([...staged, ...unstaged], ({ path }) => !disk.stat(path));
}

async function* findDeleted(repo: Repository, folder: string): AsyncGenerator<Deleted[]> {
  const [index, { commit }] = await Promise.all([readIndex(repo, [folder]), readHead(repo)]);
  const missing = await missingFiles(repo, folder, index, commit !== undefined);
  yield missing;
  if (!commit) return;
  const seen = new Set([...index.keys(), ...missing.map(({ path }) => path)]);
  for await (const entries of deletionHistory(repo, folder, ['HEAD', '--branches'])) {
    yield entries.flatMap(({ id, subject, time, changes }) =>
      changes.flatMap(({ path, from: version }): Deleted[] => {
        if (!version || version.mode === SUBMODULE || seen.has(path)) return [];
        seen.add(path);
        return [{ path, version, from: { source: `${id}^` }, note: joinParts(age(time), shortId(id), subject) }];
      }),
    );
  }
}

function pickDeleted(model: RepositoryModel, folder: string, deleted: Paged<Deleted>): Promise<Deleted[] | undefined> {
  const matcher =
    (query: string) =>
    (file: Deleted): boolean =>
      matchesWords(query, file.path);
  const [uncommitted, inHistory] = [l10n.t('missing from the working tree'), l10n.t('deleted in history')];
  return pick<Deleted[]>({
    title: folder ? l10n.t('Restore a File Deleted from {0}', folder) : l10n.t('Restore Deleted File'),
    placeholder: l10n.t('Search by name'),
    staysOpen: true,
    load: (query, show, signal) => deleted.fill(matcher(query), show, signal),
    rows(query) {
      const { items, hasMore } = deleted.visible(matcher(query));
      const missing = query ? [] : deleted.items.filter(({ note }) => !note);
      const rows = items.map((file): Row<Deleted[]> => ({
        icon: 'file',
        label: file.path,
        description: file.note,
        group: file.note ? inHistory : uncommitted,
        value: [file],
        preview: () => showDiff(model, file.path, blob(file.version), l10n.t('last version')),
      }));
      if (missing.length > 1)
        rows.unshift({
          icon: 'files',
          label: l10n.t('Restore all {0}', countFiles(missing.length)),
          group: uncommitted,
          value: missing,
        });
      if (hasMore)
        rows.push({
          icon: 'ellipsis',
          label: l10n.t('Show more'),
          group: rows.at(-1)?.group,
          action: (picker) => (deleted.showMore(), picker.extend()),
        });
      return rows.length || !deleted.isComplete
        ? rows
        : [
            {
              icon: 'info',
              label: query ? l10n.t('No deleted file matches') : l10n.t('No file has been deleted here'),
            },
          ];
    },
  });
}

export const restoreDeletedFile: Command = async (model, args) => {
  const [given = ''] = args.paths ?? [];
  const folder = new Disk(model.repo.root).hasFile(given) ? parentOf(given) : given;
  const stop = new AbortController();
  const deleted = new Paged(findDeleted(configured(model.repo, { signal: stop.signal }), args.file ?? folder));
  let files: Deleted[] | undefined;
  try {
    if (args.file === undefined)
      files = await withPreviews(() => pickDeleted(model, folder, deleted), { atOnce: true });
    else {
      await deleted.fill(
        () => true,
        () => deleted.items.length && stop.abort(),
        stop.signal,
      );
      files = deleted.items.filter(({ path }) => path === args.file);
      if (!files.length)
        throw new Error(
          l10n.t(
            'No file named {0} was deleted. Check the path, which starts at the root of the repository.',
            args.file,
          ),
        );
    }
  } finally {
    stop.abort();
  }
  let outcome;
  for (const source of new Set(files?.map(({ from }) => from.source))) {
    const group = files?.filter(({ from }) => from.source === source) ?? [];
    outcome = await restore(model, {
      overwrite: args.overwrite,
      ...group[0]?.from,
      paths: group.map(({ path }) => path),
      overlay: true,
    });
    if (outcome?.status !== 'done') break;
  }
  const [only, second] = files ?? [];
  if (only && !second && outcome?.status === 'done' && args.file === undefined)
    await commands.executeCommand('vscode.open', model.uriOf(only.path));
  return outcome;
};
