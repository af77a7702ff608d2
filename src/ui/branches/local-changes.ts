import { l10n } from 'vscode';
import type { Problem } from '../../checkout';
import { headLabel, nameSome } from '../../checkout/names';
import type { Attempt, MoveRequest, SwitchQuestion } from '../../checkout/queries';
import { fileRows, nameRows } from '../files/file-rows';
import { ask } from '../parts/picker';
import { nameBriefly } from '../parts/text';
import { withPreviews } from '../preview/pane';
import { runLater } from '../run-later';
import type { RepositoryModel } from '../repositories/model';
import { destinationName } from './destination';

export async function askAboutLocalChanges(
  model: RepositoryModel,
  { blockers, bring, park, overwriteIgnored, discard }: Extract<SwitchQuestion, { kind: 'local-changes' }>,
  request: MoveRequest,
  problem: Problem,
): Promise<Attempt | undefined> {
  const name = destinationName(request);
  const isFirstTry = (request.localChanges ?? 'keep') === 'keep';
  const inTheWay = new Set(blockers.map(({ path }) => path));
  const answer = await withPreviews(() =>
    ask<Attempt | 'worktree'>(
      l10n.t('Switch to {0}', name),
      isFirstTry
        ? l10n.t('Your changes to {0} are in the way of {1}', nameSome(blockers.map(({ path }) => path)), name)
        : problem.message,
      [
        bring && {
          icon: 'git-merge',
          label: l10n.t('Bring them along'),
          description: '--merge',
          detail: !bring.conflicts
            ? l10n.t('Conflicts cannot be foreseen before the files are downloaded.')
            : bring.conflicts.length
              ? l10n.t('Will conflict in {0}. You then take a side, or undo.', nameBriefly(bring.conflicts))
              : l10n.t('They merge cleanly, and what is staged stays staged.'),
          value: bring,
        },
        park && {
          icon: 'archive',
          label: l10n.t('Park them on {0}', headLabel(model.head)),
          description: 'git stash',
          detail: l10n.t('All your changes wait there, and come back when you do.'),
          value: park,
        },
        request.kind === 'switch' && {
          icon: 'empty-window',
          label: l10n.t('Open {0} in a new worktree…', name),
          description: 'git worktree add',
          detail: l10n.t('This folder stays as it is.'),
          value: 'worktree',
        },
        !bring &&
          !park && {
            icon: 'close',
            label: l10n.t('Cancel'),
            isDefault: true,
            action: (picker) => picker.close(),
          },
        overwriteIgnored && {
          icon: 'replace',
          label: l10n.t('Overwrite the ignored files'),
          description: '--overwrite-ignore',
          detail: l10n.t('Replaces {0}. Undo takes that back.', nameBriefly(overwriteIgnored.lost)),
          value: overwriteIgnored,
        },
        {
          icon: 'trash',
          label: l10n.t('Discard them'),
          description: '--discard-changes',
          detail: l10n.t('Throws away your changes to {0}. Undo brings them back.', nameBriefly(discard.lost)),
          value: discard,
        },
        ...fileRows(
          model,
          blockers.map(({ path, to }) => ({
            path,
            to,
            note: bring?.conflicts?.includes(path) ? l10n.t('would conflict') : undefined,
          })),
          l10n.t('in the way'),
          name,
        ),
        ...nameRows(
          discard.lost.filter((path) => !inTheWay.has(path)),
          l10n.t('also lost by a discard'),
        ),
      ],
    ),
  );
  if (answer !== 'worktree') return answer;
  await runLater(model, 'openInWorktree', request)();
  return undefined;
}
