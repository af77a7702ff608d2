import type { Commit } from '../../checkout/internal';
import { shortId } from '../../checkout/names';
import { changesBetween } from '../../checkout/queries';
import type { Row } from '../parts/picker';
import { age, joinParts } from '../parts/text';
import type { RepositoryModel } from '../repositories/model';
import { showChanges } from './diffs';
import { besidePicker } from './pane';

export async function showTreeChanges(
  model: RepositoryModel,
  title: string,
  from: string | undefined,
  to: string,
  /** A commit all of whose files are new too. */
  added?: string,
): Promise<void> {
  const changes = await changesBetween(model.service, from, to);
  if (added) changes.push(...(await changesBetween(model.service, undefined, added)));
  await showChanges(
    model,
    title,
    changes.map((change) => ({ path: change.path, from: change.from ?? null, to: change.to })),
  );
}

export function describeCommit({
  id,
  subject,
  author,
  time,
}: Commit): Pick<Row<never>, 'key' | 'icon' | 'label' | 'description'> {
  return {
    key: id,
    icon: 'git-commit',
    label: subject || shortId(id),
    description: joinParts(shortId(id), author, age(time)),
  };
}

/** A commit listed under a question. Choosing it shows its changes. */
export function commitRow(model: RepositoryModel, commit: Commit, group: string): Row<never> {
  const [parent] = commit.parents;
  return {
    ...describeCommit(commit),
    group,
    action: () =>
      besidePicker(() => showTreeChanges(model, `${shortId(commit.id)} ${commit.subject}`, parent, commit.id)),
  };
}
