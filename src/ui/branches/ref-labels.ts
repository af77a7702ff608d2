import { l10n } from 'vscode';
import type { ParkedSet } from '../../checkout';
import { BRANCHES, refKind, shortId, shortName } from '../../checkout/names';
import { age, joinParts } from '../parts/text';
import type { RepositoryModel } from '../repositories/model';

export function refIcon(model: RepositoryModel, ref: string): string {
  if (ref === model.head.ref) return 'check';
  if (model.detailsOf(ref)?.heldBy) return 'root-folder';
  return { branch: 'git-branch', remote: 'cloud', tag: 'tag' }[refKind(ref)];
}

export function hasParked(model: RepositoryModel, ref: string): boolean {
  return model.parked.some(({ branch }) => branch && BRANCHES + branch === ref);
}

export function aheadAndBehind({ ahead, behind }: { ahead: number; behind: number }): string {
  return [ahead && `↑${ahead}`, behind && `↓${behind}`].filter(Boolean).join(' ');
}

/** What sets this ref apart, the most urgent first. */
export function refMarks(model: RepositoryModel, ref: string): string {
  const { upstream, heldBy, time } = model.detailsOf(ref) ?? {};
  return joinParts(
    ref === model.head.ref && l10n.t('current'),
    heldBy && l10n.t('in another worktree'),
    hasParked(model, ref) && l10n.t('parked changes'),
    upstream?.gone && l10n.t('upstream gone'),
    upstream && aheadAndBehind(upstream),
    time ? age(time) : undefined,
  );
}

export function lastCommit(model: RepositoryModel, ref: string): string | undefined {
  const details = model.detailsOf(ref);
  return details && joinParts(shortId(details.commit), details.subject, details.author);
}

export function refTooltip(model: RepositoryModel, ref: string): string {
  const { upstream, heldBy } = model.detailsOf(ref) ?? {};
  const tracking =
    upstream &&
    (upstream.gone
      ? l10n.t('Tracked {0}, which is gone', shortName(upstream.ref))
      : l10n.t('{0} ahead of {1}, {2} behind', upstream.ahead, shortName(upstream.ref), upstream.behind));
  return [shortName(ref), lastCommit(model, ref), tracking, heldBy && l10n.t('Checked out in {0}', heldBy)]
    .filter(Boolean)
    .join('\n');
}

export function parkedLabel({ branch, base }: Pick<ParkedSet, 'branch' | 'base'>): string {
  return l10n.t('Parked on {0}', branch ?? shortId(base));
}
