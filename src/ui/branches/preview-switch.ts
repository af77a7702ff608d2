import { l10n } from 'vscode';
import { countCommits, nameSome, revisionLabel } from '../../checkout/names';
import { switchPreview } from '../../checkout/queries';
import type { Command } from '../invocation';
import { notify } from '../parts/messages';
import { countFiles } from '../parts/text';
import { showChanges } from '../preview/diffs';
import { reportProblem } from '../report';
import { runLater } from '../run-later';
import type { RepositoryModel } from '../repositories/model';
import { pickTarget } from './ref-picker';

/** The files that would change, those in the way first, and a summary with a button to go. */
export async function showSwitchPreview(model: RepositoryModel, target: string): Promise<void> {
  const preview = await switchPreview(model.service, target);
  if ('code' in preview) return reportProblem(model, preview);
  const { files, problem, blockers, conflictsIfBrought, leftCommits } = preview;
  const name = revisionLabel(target);
  if (files.length) await showChanges(model, l10n.t('Switch to {0}', name), files);
  const summary = [
    files.length
      ? l10n.t('Switching to {0} changes {1}.', name, countFiles(files.length))
      : l10n.t('Switching to {0} changes no file.', name),
    blockers.length ? l10n.t('Your changes to {0} are in the way.', nameSome(blockers)) : problem?.message,
    conflictsIfBrought &&
      (conflictsIfBrought.length
        ? l10n.t('Brought along, they would conflict in {0}.', nameSome(conflictsIfBrought))
        : l10n.t('Brought along, they would not conflict.')),
    leftCommits.length && l10n.t('It leaves {0} behind.', countCommits(leftCommits.length)),
  ];
  notify(problem ? 'warning' : 'info', summary.filter(Boolean).join(' '), {
    [l10n.t('Switch')]: runLater(model, 'switchBranch', { target }),
  });
}

export const previewSwitch: Command = async (model, args) => {
  const target = args.target ?? (await pickTarget(model, l10n.t('Preview Switch')));
  if (target !== undefined) await showSwitchPreview(model, target);
};
