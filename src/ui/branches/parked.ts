import { l10n } from 'vscode';
import { listParked } from '../../checkout/moving/parked-sets';
import { problems } from '../../checkout/problems';
import { diffTrees } from '../../git/trees';
import type { Arguments, Command } from '../invocation';
import { notify } from '../parts/messages';
import { ask } from '../parts/picker';
import { ageOf } from '../parts/text';
import { perform } from '../perform';
import { type FileChange, showChanges } from '../preview/diffs';
import { report, reportProblem, runLater } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { settings } from '../settings';
import { parkedLabel } from './ref-labels';

async function chooseSet(model: RepositoryModel, { id }: Arguments, title: string): Promise<string | undefined> {
  if (id !== undefined) return id;
  await model.refresh();
  if (model.parked.length) {
    return ask(
      title,
      l10n.t('Choose a set of parked changes'),
      model.parked.map((set) => ({
        key: set.id,
        icon: 'archive',
        label: parkedLabel(set),
        description: ageOf(set.time),
        value: set.id,
      })),
    );
  }
  notify('info', l10n.t('No changes are parked.'));
  return undefined;
}

export const parkChanges: Command = async (model) =>
  report(model, await perform(model, l10n.t('Parking changes…'), { kind: 'park' }));

export const viewParked: Command = async (model, args) => {
  const id = await chooseSet(model, args, l10n.t('View Parked Changes'));
  if (id === undefined) return;
  const { repo } = model;
  const set = (await listParked(repo)).find((candidate) => candidate.id === id);
  if (!set) return reportProblem(model, problems.noSuchParkedSet());
  const parts = await Promise.all([
    diffTrees(repo, set.base, set.staged),
    diffTrees(repo, set.base, id),
    diffTrees(repo, repo.emptyTree, set.untracked ?? repo.emptyTree),
  ]);
  const changes = new Map<string, FileChange>(
    parts.flat().map(({ path, from, to }) => [path, { path, from: from ?? null, to }]),
  );
  await showChanges(model, parkedLabel(set), [...changes.values()]);
};

export const applyParked: Command = async (model, args) => {
  const id = await chooseSet(model, args, l10n.t('Apply Parked Changes'));
  if (id === undefined) return undefined;
  const conflictStyle = args.conflictStyle ?? settings.conflictStyle(model.uri);
  const outcome = report(
    model,
    await perform(model, l10n.t('Applying parked changes…'), { kind: 'unpark', id, conflictStyle }),
  );
  if (outcome?.status === 'conflicts') void runLater(model, 'resolveConflicts')();
  return outcome;
};

export const dropParked: Command = async (model, args) => {
  const id = await chooseSet(model, args, l10n.t('Drop Parked Changes'));
  if (id === undefined) return undefined;
  return report(
    model,
    await perform(model, l10n.t('Dropping parked changes…'), { kind: 'drop-parked', id }),
    l10n.t('Dropped the parked changes.'),
  );
};
