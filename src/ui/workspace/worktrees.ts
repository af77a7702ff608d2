import * as vscode from 'vscode';
import { l10n } from 'vscode';
import type { Outcome } from '../../checkout';
import { revisionLabel } from '../../checkout/names';
import { pickTarget } from '../branches/ref-picker';
import { type Command, requestPaths } from '../invocation';
import { ask } from '../parts/picker';
import { perform } from '../perform';
import { report } from '../report';
import { onTryAgain } from '../try-again';
import { askFolder } from './folder-input';

export async function openFolder(folder: string): Promise<void> {
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(folder), { forceNewWindow: true });
}

export const openInWorktree: Command = async (model, args) => {
  const title = l10n.t('Open in New Worktree');
  const target = args.target ?? (await pickTarget(model, title));
  if (target === undefined) return undefined;
  const name = revisionLabel(target);
  const folder = args.folder ?? (await askFolder(model, l10n.t('Open {0} in a New Worktree', name), name));
  if (folder === undefined) return undefined;
  const add = (detach?: boolean): Promise<Outcome | undefined> =>
    perform(model, l10n.t('Creating the worktree…'), { kind: 'add-worktree', target, folder, detach });

  let outcome = await add(args.detach);
  const { code, message = '' } = outcome?.problem ?? {};
  if (code === 'needs-detach' || code === 'held-by-worktree' || code === 'branch-exists') {
    const row = {
      icon: 'debug-disconnect',
      label: l10n.t('Detach at {0}', name),
      description: '--detach',
      detail: l10n.t('Its files in the new folder, without being on a branch.'),
      value: true,
    };
    outcome = (await ask(title, code === 'needs-detach' ? l10n.t('{0} is not a branch', name) : message, [row]))
      ? await add(true)
      : undefined;
  }
  if (outcome?.status === 'done' && args.open !== false) await openFolder(folder);
  onTryAgain(outcome, () => openInWorktree(model, { ...args, target, folder }));
  return report(model, outcome);
};

export const updateSubmodules: Command = async (model, { paths = [''] }) =>
  report(
    model,
    await perform(model, l10n.t('Updating submodules…'), { kind: 'update-submodules', paths: requestPaths(paths) }),
  );
