import { l10n } from 'vscode';
import type { SwitchRequest } from '../../checkout';
import { revisionLabel } from '../../checkout/labels';
import { commitOf } from '../../checkout/operations/target';
import { countCommits, nameSome } from '../../checkout/problems';
import { readTree } from '../../git/trees';
import type { Command } from '../invocation';
import { notify } from '../parts/messages';
import { countFiles } from '../parts/text';
import { showChanges } from '../preview/diffs';
import { reportProblem, runLater } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { pickTarget } from './ref-picker';

/** The files that would change, those in the way first, and a summary with a button to go. */
export async function showSwitchPreview(model: RepositoryModel, target: string): Promise<void> {
  // Detached, so that any ref can be looked at, whoever holds it.
  const request: SwitchRequest = { kind: 'switch', target, detach: true, leaveCommits: true };
  const plan = await model.service.plan(request);
  const { problem, leftCommits } = plan;
  if (problem && problem.code !== 'local-changes' && problem.code !== 'unmerged') return reportProblem(model, problem);
  const blockers = new Set(problem?.code === 'local-changes' ? problem.paths : []);
  const brought = blockers.size ? await model.service.plan({ ...request, localChanges: 'merge' }) : undefined;
  const conflicts = brought?.conflicts;
  const paths = [...new Set([...blockers, ...plan.changes.map(({ path }) => path)])];
  const versions = await readTree(model.repo, await commitOf(model.repo, target), paths);
  const name = revisionLabel(target);
  if (paths.length)
    await showChanges(
      model,
      l10n.t('Switch to {0}', name),
      paths.map((path) => ({ path, to: versions.get(path) })),
    );
  const summary = [
    paths.length
      ? l10n.t('Switching to {0} changes {1}.', name, countFiles(paths.length))
      : l10n.t('Switching to {0} changes no file.', name),
    blockers.size ? l10n.t('Your changes to {0} are in the way.', nameSome([...blockers])) : problem?.message,
    brought &&
      !brought.problem &&
      (conflicts
        ? l10n.t('Brought along, they would conflict in {0}.', nameSome(conflicts))
        : l10n.t('Brought along, they would not conflict.')),
    leftCommits && l10n.t('It leaves {0} behind.', countCommits(leftCommits.length)),
  ];
  notify(problem ? 'warning' : 'info', summary.filter(Boolean).join(' '), {
    [l10n.t('Switch')]: runLater(model, 'switchBranch', { target }),
  });
}

export const previewSwitch: Command = async (model, args) => {
  const target = args.target ?? (await pickTarget(model, l10n.t('Preview Switch')));
  if (target !== undefined) await showSwitchPreview(model, target);
};
