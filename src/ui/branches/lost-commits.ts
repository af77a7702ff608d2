import { l10n } from 'vscode';
import { countCommits, shortId } from '../../checkout/names';
import { lostCommits } from '../../checkout/queries';
import type { Command } from '../invocation';
import { notify } from '../parts/messages';
import { ask, iconButton, type Row } from '../parts/picker';
import { joinParts } from '../parts/text';
import { perform } from '../perform';
import { describeCommit, showTreeChanges } from '../preview/commits';
import { showPatch } from '../preview/diffs';
import { besidePicker, withPreviews } from '../preview/pane';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { askBranchName } from './branch-name';

const MOST_TIPS = 200;

async function pickLostTip(model: RepositoryModel): Promise<string | undefined> {
  const tips = await lostCommits(model.service);
  if (!tips.length) {
    notify('info', l10n.t('No commits are lost: a branch or tag keeps everything that the reflog remembers.'));
    return undefined;
  }
  const rows = tips.slice(0, MOST_TIPS).map(({ tip, commits, base }): Row<string> => {
    const row = describeCommit(tip);
    const title = l10n.t('Lost up to {0}', shortId(tip.id));
    return {
      ...row,
      description: joinParts(countCommits(commits), row.description),
      value: tip.id,
      preview: () => showPatch(model, { from: base, tree: tip.id, paths: [''] }, title),
      buttons: [
        {
          ...iconButton('diff-multiple', l10n.t('Open the Changes')),
          run: () => besidePicker(() => showTreeChanges(model, title, base, tip.id)),
        },
      ],
    };
  });
  return withPreviews(
    () => ask(l10n.t('Recover Lost Commits'), l10n.t('Choose the work to put on a new branch'), rows),
    { atOnce: true },
  );
}

export const recoverLostCommits: Command = async (model, args) => {
  const startPoint = args.target ?? (await pickLostTip(model));
  if (startPoint === undefined) return undefined;
  const question = {
    title: l10n.t('Create Branch'),
    prompt: l10n.t('A new branch at {0}', shortId(startPoint)),
    value: `recovered/${shortId(startPoint)}`,
  };
  const name = args.name ?? (await askBranchName(model, question))?.name;
  if (name === undefined) return undefined;
  return report(
    model,
    await perform(model, l10n.t('Creating {0}…', name), { kind: 'branch', name, startPoint }),
    l10n.t('The commits are on the new branch {0}.', name),
  );
};
