// The diffs of the History. The older side is always on the left.
import { l10n } from 'vscode';
import type { FileChange } from '../../checkout';
import { describeSnapshot } from '../../checkout/internal';
import { nameSome, shortId } from '../../checkout/names';
import { changesSince, rowChanges } from '../../checkout/queries';
import type { Command } from '../invocation';
import { notify, whisper } from '../parts/messages';
import { baseName, clockTime } from '../parts/text';
import { blob, type ContentChange, showBetween, showContents } from '../preview/diffs';
import type { Content } from '../preview/uris';
import type { RepositoryModel } from '../repositories/model';
import { changedByRef } from './ref-files';

const NOTHING: Content = { kind: 'nothing' };

async function timeOf(model: RepositoryModel, id: string): Promise<string> {
  return clockTime((await describeSnapshot(model.service, id)).time);
}

/** Without `to`, the right side is today's file, which can be edited. */
function sidesOf({ path, action }: FileChange, from: string, to?: string): ContentChange {
  const later: Content | undefined =
    action === 'delete' ? NOTHING : to === undefined ? undefined : { kind: 'moment', id: to };
  return { path, from: action === 'create' ? NOTHING : { kind: 'moment', id: from }, to: later };
}

async function show(
  model: RepositoryModel,
  title: string,
  sides: string,
  all: ContentChange[],
  only?: string[],
): Promise<void> {
  const changes = only ? all.filter(({ path }) => only.includes(path)) : all;
  const [first] = changes;
  if (!first) return whisper(l10n.t('There is no change to show.'));
  return changes.length > 1
    ? showContents(model, title, changes)
    : showBetween(model, first, `${baseName(first.path)} (${sides})`);
}

export async function compareWithToday(model: RepositoryModel, id: string): Promise<void> {
  const [{ changes, spared }, when] = await Promise.all([changesSince(model.service, id), timeOf(model, id)]);
  const unknown = spared.length ? l10n.t('That moment has no copy of {0}.', nameSome(spared)) : '';
  if (!changes.length)
    return notify('info', `${l10n.t('Your files are as they were at {0}.', when)} ${unknown}`.trim());
  if (unknown) notify('info', unknown);
  const sides = l10n.t('{0} ↔ now', when);
  await show(
    model,
    sides,
    sides,
    changes.map((change) => sidesOf(change, id)),
  );
}

async function compare(
  model: RepositoryModel,
  span: { from: string; to: string; others?: string[] },
  title?: string,
  only?: string[],
): Promise<void> {
  const { from, to } = span;
  const changes = await rowChanges(model.service, span);
  const sides = `${await timeOf(model, from)} ↔ ${await timeOf(model, to)}`;
  await show(
    model,
    title ?? sides,
    sides,
    changes.map((change) => sidesOf(change, from, to)),
    only,
  );
}

/** What a row changed. One that is a single moment is compared with today. */
export const showRowChanges: Command = async (model, { before, after, others, change, what, paths }) => {
  if (change) {
    const changes = (await changedByRef(model, change)).map(({ path, from, to }) => ({
      path,
      from: blob(from),
      to: blob(to),
    }));
    const sides = change.after
      ? `${shortId(change.before ?? '')} ↔ ${shortId(change.after)}`
      : shortId(change.before ?? '');
    return show(model, what ?? sides, sides, changes, paths);
  }
  if (after === undefined) throw new Error(l10n.t('Choose a row in the History view.'));
  return before === undefined
    ? compareWithToday(model, after)
    : compare(model, { from: before, to: after, others }, what, paths);
};

export const compareSelected: Command = async (model, { selection = [] }) => {
  const ids = selection.flatMap(({ after, before }) => after ?? before ?? []).sort((a, b) => parseInt(a) - parseInt(b));
  const [from, to] = ids;
  if (ids.length !== 2 || !from || !to)
    throw new Error(l10n.t('Select two rows that have a snapshot to compare them.'));
  await compare(model, { from, to });
};
