import { l10n } from 'vscode';
import { describeSource, listableFiles, listableFolders } from '../../checkout/queries';
import { pickTarget } from '../branches/ref-picker';
import { type Command, requestPaths } from '../invocation';
import { notify } from '../parts/messages';
import { ask } from '../parts/picker';
import { tick } from '../parts/tick-list';
import { perform } from '../perform';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { onTryAgain } from '../try-again';
import { askFolder } from './folder-input';
import { openFolder } from './worktrees';

async function choosePaths(model: RepositoryModel, title: string, tree: string): Promise<string[] | undefined> {
  const isWhole = await ask(title, l10n.t('What should be exported?'), [
    { icon: 'files', label: l10n.t('All files'), value: true },
    { icon: 'checklist', label: l10n.t('Some files and folders…'), value: false },
  ]);
  if (isWhole !== false) return isWhole && [''];
  const [folders, files] = await Promise.all([
    listableFolders(model.service, tree),
    listableFiles(model.service, tree),
  ]);
  const rows = [
    ...folders.map((path) => ({ icon: 'folder', label: path, value: path })),
    ...files.map((path) => ({ icon: 'file', label: path, value: path })),
  ];
  return (await tick({ title, placeholder: l10n.t('Tick what to export'), rows }))?.ticked;
}

export const exportRevision: Command = async (model, args) => {
  const source = args.source ?? args.target ?? (await pickTarget(model, l10n.t('Export Revision')));
  if (source === undefined) return undefined;
  const { tree = '', label } = await describeSource(model.service, source);
  const title = l10n.t('Export {0}', label);
  const paths = args.paths ?? (args.folder === undefined ? await choosePaths(model, title, tree) : ['']);
  const folder = paths?.length ? (args.folder ?? (await askFolder(model, title, label))) : undefined;
  if (!paths || folder === undefined) return undefined;
  const outcome = await perform(model, l10n.t('Exporting {0}…', label), {
    kind: 'export',
    source,
    folder,
    paths: requestPaths(paths),
  });
  if (outcome?.status === 'done')
    notify('info', l10n.t('Exported {0} to {1}.', label, folder), {
      [l10n.t('Open in New Window')]: () => openFolder(folder),
    });
  onTryAgain(outcome, () => exportRevision(model, { ...args, source, paths, folder }));
  return report(model, outcome);
};
