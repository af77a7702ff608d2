import { l10n } from 'vscode';
import type { Plan } from '../../checkout';
import { headLabel } from '../../checkout/labels';
import { commitOf } from '../../checkout/operations/target';
import { nameSome } from '../../checkout/problems';
import { readTree } from '../../git/trees';
import { ignoredAmong } from '../../git/working-files';
import { fileRows } from '../files/file-rows';
import { ask } from '../parts/picker';
import { withPreviews } from '../preview/pane';
import { runLater } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { settings } from '../settings';
import { type Attempt, destinationName, type MoveRequest, type Question } from './move';

const lostIn = ({ changes }: Plan): string[] => changes.filter(({ losesWork }) => losesWork).map(({ path }) => path);

async function destinationTree(model: RepositoryModel, request: MoveRequest): Promise<string> {
  const { repo } = model;
  if (request.kind === 'create' && request.orphan === 'empty') return repo.emptyTree;
  return commitOf(repo, request.kind === 'switch' ? request.target : (request.startPoint ?? 'HEAD')).catch(
    () => repo.emptyTree,
  );
}

export const askAboutLocalChanges: Question = async (model, request, problem) => {
  const tried = request.localChanges ?? 'keep';
  const standing = tried === 'keep' && settings.standingAnswer(model.uri);
  if (standing) return { request: { ...request, localChanges: standing } };

  const blockers = problem.paths ?? [];
  const [bring, park, discard] = (['merge', 'park', 'discard'] as const).map((localChanges): MoveRequest => ({
    ...request,
    localChanges,
  })) as [MoveRequest, MoveRequest, MoveRequest];
  const overwrite: MoveRequest = { ...request, overwriteIgnored: true };
  const [brought, discarded, ignored, versions] = await Promise.all([
    model.service.plan(bring),
    model.service.plan(discard),
    ignoredAmong(model.repo, blockers).catch(() => []),
    destinationTree(model, request).then((tree) => readTree(model.repo, tree, blockers)),
  ]);
  const overwritten = ignored.length && !request.overwriteIgnored ? await model.service.plan(overwrite) : undefined;
  const name = destinationName(request);
  // A plan downloads nothing, so in a partial clone it can fail where the merge would not.
  const canBring = !brought.problem || brought.problem.code === 'git-failed';
  const here = headLabel(model.head);

  const answer = await withPreviews(() =>
    ask<Attempt | 'worktree'>(
      l10n.t('Switch to {0}', name),
      tried === 'keep' ? l10n.t('Your changes to {0} are in the way', nameSome(blockers)) : problem.message,
      [
        canBring && {
          icon: 'git-merge',
          label: l10n.t('Bring them along'),
          description: '--merge',
          detail: brought.problem
            ? l10n.t('Conflicts cannot be foreseen before the files are downloaded.')
            : brought.conflicts
              ? l10n.t('Will conflict in {0}. You then take a side, or undo.', nameSome(brought.conflicts))
              : l10n.t('They merge cleanly, and what is staged stays staged.'),
          value: { request: bring },
        },
        tried !== 'park' && {
          icon: 'archive',
          label: l10n.t('Park them on {0}', here),
          description: 'git stash',
          detail: l10n.t('All your changes wait there, and come back when you do.'),
          value: { request: park },
        },
        request.kind === 'switch' && {
          icon: 'empty-window',
          label: l10n.t('Open {0} in a new worktree…', name),
          description: 'git worktree add',
          detail: l10n.t('This folder stays as it is.'),
          value: 'worktree',
        },
        !canBring &&
          tried === 'park' && {
            icon: 'close',
            label: l10n.t('Cancel'),
            isDefault: true,
            action: (picker) => picker.close(),
          },
        overwritten &&
          lostIn(overwritten).length > 0 && {
            icon: 'replace',
            label: l10n.t('Overwrite the ignored files'),
            description: '--overwrite-ignore',
            detail: l10n.t('Replaces {0}. Undo brings it back.', nameSome(lostIn(overwritten))),
            value: { request: overwrite, shown: overwritten },
          },
        {
          icon: 'trash',
          label: l10n.t('Discard them'),
          description: '--discard-changes',
          detail: l10n.t(
            'Throws away your changes to {0}. Undo brings them back.',
            nameSome(lostIn(discarded).length ? lostIn(discarded) : blockers, 6),
          ),
          value: { request: discard, shown: discarded },
        },
        ...fileRows(
          model,
          blockers.map((path) => ({
            path,
            to: versions.get(path),
            note: brought.conflicts?.includes(path) ? l10n.t('would conflict') : undefined,
          })),
          l10n.t('in the way'),
          name,
        ),
      ],
    ),
  );
  if (answer !== 'worktree') return answer;
  await runLater(model, 'openInWorktree', request)();
  return undefined;
};
