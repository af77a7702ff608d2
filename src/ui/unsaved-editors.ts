import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { isWithin, nameSome } from '../checkout/names';
import { plain } from './parts/text';
import type { RepositoryModel } from './repositories/model';

function unsavedFiles(model: RepositoryModel): Map<string, vscode.Uri> {
  // Tabs also cover custom editors, which have no document here.
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs).filter(({ isDirty }) => isDirty);
  const uris = [
    ...vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map(({ uri }) => uri),
    ...vscode.workspace.notebookDocuments.filter(({ isDirty }) => isDirty).map(({ uri }) => uri),
    ...tabs.flatMap(({ input }) => (input as { uri?: vscode.Uri } | undefined)?.uri ?? []),
  ];
  return new Map(
    uris.flatMap((uri) => [model.pathOf(uri)].filter((path) => path !== undefined).map((path) => [path, uri])),
  );
}

async function save(uri: vscode.Uri): Promise<boolean> {
  const { textDocuments, notebookDocuments } = vscode.workspace;
  const documents = [...textDocuments, ...notebookDocuments].filter(
    (document) => document.uri.toString() === uri.toString(),
  );
  const unsaved = documents.filter(({ isDirty }) => isDirty);
  if (!unsaved.length) return (await vscode.workspace.save(uri)) !== undefined;
  for (const document of unsaved) await document.save();
  return unsaved.every(({ isDirty }) => !isDirty);
}

/**
 * Unsaved text is work that neither git nor the journal can see. `affected` is asked only when there is some, because
 * finding out can be slow. False when the user cancels.
 */
export async function saveEditors(
  model: RepositoryModel,
  affected: () => string[] | Promise<string[]>,
): Promise<boolean> {
  const unsaved = unsavedFiles(model);
  if (!unsaved.size) return true;
  const paths = new Set(await affected());
  const atRisk = [...unsaved].filter(([path]) => isWithin(paths, path));
  if (!atRisk.length) return true;
  const answer = l10n.t('Save');
  const message = plain(l10n.t('Save your changes to {0} first?', nameSome(atRisk.map(([path]) => path))));
  const detail = l10n.t(
    'This operation affects unsaved text. Once saved, it is treated like any other uncommitted work.',
  );
  if ((await vscode.window.showWarningMessage(message, { modal: true, detail }, answer)) !== answer) return false;
  const failed: string[] = [];
  for (const [path, uri] of atRisk) if (!(await save(uri))) failed.push(path);
  if (failed.length)
    throw new Error(
      l10n.t('{0} could not be saved, so nothing was changed. Save or close it, and try again.', nameSome(failed)),
    );
  return true;
}
