import { l10n } from 'vscode';
import { BRANCHES, headLabel, nameSome, revisionLabel } from '../../checkout/names';
import type { Typed } from '../../checkout/queries';
import type { Row } from '../parts/picker';
import type { RepositoryModel } from '../repositories/model';
import { nameError, tidyName, withPrefix } from './branch-name';

// No name is in these rows' labels, because the editor would sort them above better matches.

export type Offer = { target: string; fetch: true; detach?: boolean } | { name?: string; startPoint?: string };

function createRow(model: RepositoryModel, create: Typed['create']): Row<Offer> {
  const row = { key: 'create', icon: 'add', label: l10n.t('Create Branch…'), group: l10n.t('new'), value: {} };
  const current = headLabel(model.head);
  if (!create)
    return { ...row, description: model.head.commit ? undefined : l10n.t('{0} has no commits yet', current) };
  const { startPoint } = create;
  const name = withPrefix(model, tidyName(model, create.name));
  const error = nameError(model, name);
  if (error) return { ...row, description: error, isLastResort: true };
  return {
    ...row,
    label: l10n.t('Create Branch'),
    description: l10n.t('{0}, from {1}', name, startPoint ? revisionLabel(startPoint) : current),
    value: { name, startPoint },
    isLastResort: true,
  };
}

function fetchRow({ target, detach }: Typed, { remotes, name, pullRequest }: NonNullable<Typed['fetch']>): Row<Offer> {
  return {
    key: 'fetch',
    icon: pullRequest ? 'git-pull-request' : 'cloud-download',
    label: l10n.t('Fetch and Switch'),
    description: pullRequest
      ? l10n.t('pull request {0} from {1}, as {2}', pullRequest, nameSome(remotes), name)
      : l10n.t('look for {0} on {1}', name, nameSome(remotes)),
    group: l10n.t('remote'),
    value: { target, fetch: true, detach },
    isLastResort: true,
  };
}

/** The rows that create or fetch what was typed: those that go before the refs, or those that go after them. */
export function offerRows(model: RepositoryModel, typed: Typed, place: 'first' | 'last'): Row<Offer>[] {
  const { target, create, fetch } = typed;
  const isFirst = place === 'first';
  if (!target) return isFirst ? [] : [createRow(model, undefined)];
  // With the prefix, the name can be one that exists.
  const isNew = create && !model.refs.has(BRANCHES + withPrefix(model, tidyName(model, create.name)));
  return [
    ...(isNew && create.isFirst === isFirst ? [createRow(model, create)] : []),
    ...(fetch?.isFirst === isFirst ? [fetchRow(typed, fetch)] : []),
  ];
}
