import { l10n } from 'vscode';
import { BRANCHES, headLabel, shortName } from '../../checkout/names';
import type { Command } from '../invocation';
import { perform } from '../perform';
import { report } from '../report';
import { askBranchName } from './branch-name';
import { localName } from './delete';

/** Without a name, the current branch. */
export const renameBranch: Command = async (model, args) => {
  await model.refresh();
  const target = args.name ?? args.target ?? model.head.ref;
  if (target === undefined)
    throw new Error(
      l10n.t(
        'HEAD is at {0} and on no branch. Right-click a branch in the Branches view to rename it.',
        headLabel(model.head),
      ),
    );
  const name = localName(target);
  const question = {
    title: l10n.t('Rename {0}', shortName(target)),
    prompt: l10n.t('The new name. A branch on a remote keeps its own.'),
    value: name,
    replaces: BRANCHES + name,
  };
  const newName = args.newName ?? (await askBranchName(model, question))?.name;
  if (newName === undefined) return undefined;
  const outcome = await perform(model, l10n.t('Renaming {0}…', name), { kind: 'rename-branch', name, newName });
  return report(model, outcome, l10n.t('Renamed {0} to {1}.', name, newName));
};
