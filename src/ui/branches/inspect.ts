import { env, l10n } from 'vscode';
import { headLabel, problems, revisionLabel } from '../../checkout/names';
import { changesBetween, findCommit, refNamed } from '../../checkout/queries';
import type { Command } from '../invocation';
import { notify, whisper } from '../parts/messages';
import { showChanges } from '../preview/diffs';
import { reportProblem } from '../report';
import { pickTarget } from './ref-picker';

/** Without a target, the current branch. Several names go on a line each. */
export const copyName: Command = async (model, { target, targets }) => {
  const names = targets?.map(revisionLabel) ?? [target === undefined ? headLabel(model.head) : revisionLabel(target)];
  await env.clipboard.writeText(names.join('\n'));
  whisper(l10n.t('Copied {0}', names.join(', ')));
};

/** Commit against commit, so uncommitted changes are in neither side. */
export const compareWithCurrent: Command = async (model, args) => {
  const target = args.target ?? (await pickTarget(model, l10n.t('Compare with Current')));
  if (target === undefined) return;
  await model.refresh();
  const commit = await findCommit(model.service, refNamed(model, target) ?? target);
  if (!commit) return reportProblem(model, problems.unknownRevision(target));
  const [current, other] = [headLabel(model.head), revisionLabel(target)];
  const changes = await changesBetween(model.service, model.head.commit, commit.id);
  if (!changes.length) return notify('info', l10n.t('{0} and {1} have the same files.', current, other));
  await showChanges(
    model,
    `${current} ↔ ${other}`,
    changes.map(({ path, from, to }) => ({ path, from: from ?? null, to })),
  );
};
