import * as vscode from 'vscode';
import { l10n } from 'vscode';
import type { Outcome } from '../../checkout';
import { problems, refuse } from '../../checkout/problems';
import { readHead } from '../../git/head';
import { ancestorsOf, isWithin, parentOf } from '../../git/paths';
import { coneFolders, patternFile, readSparse, type SparseSettings } from '../../git/sparse';
import { listFolders } from '../../git/trees';
import type { Command } from '../invocation';
import { ask, iconButton, matchesWords, pick } from '../parts/picker';
import { tick } from '../parts/tick-list';
import { perform } from '../perform';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { foldersToTick } from './folder-list';

const MOST_ROWS = 100;

async function setFolders(model: RepositoryModel, folders: string[] | null): Promise<Outcome | undefined> {
  return report(model, await perform(model, l10n.t('Updating the checkout…'), { kind: 'sparse', folders }));
}

export const disableSparse: Command = (model) => setFolders(model, null);

async function showPatterns(model: RepositoryModel, { patterns }: SparseSettings): Promise<Outcome | undefined> {
  const group = l10n.t('patterns');
  const answer = await ask<'open' | 'full'>(
    l10n.t('Sparse Checkout'),
    l10n.t('These patterns were written by hand, so Switchback leaves them alone'),
    [
      { icon: 'go-to-file', label: l10n.t('Open the pattern file'), value: 'open' },
      {
        icon: 'files',
        label: l10n.t('Return to the full checkout'),
        detail: l10n.t('The pattern file stays.'),
        value: 'full',
      },
      ...(patterns ?? '')
        .split(/\r?\n/)
        .filter(Boolean)
        .slice(0, MOST_ROWS)
        .map((label) => ({ icon: 'filter', label, group })),
    ],
  );
  if (answer === 'open') await vscode.window.showTextDocument(vscode.Uri.file(patternFile(model.repo)));
  return answer === 'full' ? setFolders(model, null) : undefined;
}

/** A command on the cone's folders, which are undefined in a full checkout. */
function withCone(
  run: (model: RepositoryModel, current: string[] | undefined, args: Parameters<Command>[1]) => ReturnType<Command>,
): Command {
  return async (model, args) => {
    const [sparse, head] = await Promise.all([readSparse(model.repo), readHead(model.repo)]);
    if (!head.commit) refuse(problems.noCommits());
    const current = sparse.enabled ? coneFolders(sparse) : undefined;
    return sparse.enabled && !current ? showPatterns(model, sparse) : run(model, current, args);
  };
}

export const chooseSparseFolders = withCone(async (model, current, { folders }) => {
  if (folders) return setFolders(model, folders);
  const listed = [...new Set([...(await foldersToTick(model, 'HEAD')), ...(current ?? [])])].sort();
  const answer = await tick({
    title: l10n.t('Sparse Checkout'),
    placeholder: l10n.t('Tick the folders to check out. Top-level files and your own changes always stay'),
    buttons: current ? [{ ...iconButton('files', l10n.t('Return to the Full Checkout')), value: 'full' }] : [],
    rows: listed.map((folder) => ({ icon: 'folder', label: folder, value: folder, ticked: current?.includes(folder) })),
  });
  return answer && setFolders(model, answer.button ? null : answer.ticked);
});

function pickFolder(title: string, folders: string[]): Promise<string[] | undefined> {
  const rows = (query: string): { label: string; value: string[] }[] =>
    folders
      .filter((folder) => matchesWords(query, folder))
      .slice(0, MOST_ROWS)
      .map((folder) => ({ icon: 'folder', label: folder, value: [folder] }));
  return pick({ title, placeholder: l10n.t('Choose a folder'), rows });
}

export const addSparseFolder = withCone(async (model, current, args) => {
  const included = new Set(current);
  const added =
    args.folders ??
    (await pickFolder(
      l10n.t('Add Folder to Sparse Checkout'),
      (await listFolders(model.repo, 'HEAD')).filter((folder) => !isWithin(included, folder)),
    ));
  return added && setFolders(model, [...included, ...added]);
});

export const removeSparseFolder = withCone(async (model, current, args) => {
  const all = await listFolders(model.repo, 'HEAD');
  const included = current ?? all.filter((folder) => !parentOf(folder));
  const removed =
    args.folders ?? args.paths ?? (await pickFolder(l10n.t('Remove Folder from Sparse Checkout'), included));
  if (!removed) return undefined;
  // A cone cannot have a hole, so a folder that loses a part is replaced by its other parts.
  const [gone, split, whole] = [new Set(removed), new Set(removed.flatMap(ancestorsOf)), new Set(included)];
  const siblings = all.filter((folder) => split.has(parentOf(folder)) && isWithin(whole, folder));
  return setFolders(
    model,
    [...included, ...siblings].filter((folder) => !isWithin(gone, folder) && !split.has(folder)),
  );
});
