import { l10n } from 'vscode';
import type { ConflictedFile } from '../../checkout';
import { canMergeAsText } from '../../checkout/internal';
import type { ConflictGroup } from '../../checkout/queries';
import { iconButton, type Row } from '../parts/picker';
import { joinParts, nameBriefly } from '../parts/text';
import { blob, showContents, showDiff } from '../preview/diffs';
import { besidePicker } from '../preview/pane';
import type { Content } from '../preview/uris';
import type { RepositoryModel } from '../repositories/model';

export interface SideChoice {
  side: 'ours' | 'theirs';
  only?: 'conflicts';
}

function resultOf(file: ConflictedFile, { side, only }: SideChoice): Content {
  return only && canMergeAsText(file) ? { kind: 'clashes', side, time: Date.now() } : blob(file[side].version);
}

function describeEffect(
  files: ConflictGroup,
  { side, only }: SideChoice,
): Pick<Row<never>, 'icon' | 'label' | 'detail'> {
  const [first] = files;
  const otherSide = side === 'ours' ? 'theirs' : 'ours';
  const [name, other] = [first[side].name, first[otherSide].name];
  const icon = side === 'ours' ? 'arrow-left' : 'arrow-right';
  const deleted = files.filter((file) => !file[side].version).map(({ path }) => path);
  if (deleted.length === files.length) {
    const label = files.length === 1 ? l10n.t('Delete it, as {0} did', name) : l10n.t('Delete them, as {0} did', name);
    return { icon: 'trash', label, detail: l10n.t('The changes from {0} are dropped with it.', other) };
  }
  if (!deleted.length && files.every((file) => !file[otherSide].version)) {
    const label =
      files.length === 1 ? l10n.t('Keep it, as {0} has it', name) : l10n.t('Keep them, as {0} has them', name);
    return { icon, label, detail: l10n.t('Nothing is deleted, although {0} has no such file.', other) };
  }
  const whole = files.length === 1 ? l10n.t('The whole file of {0}', name) : l10n.t('The whole files of {0}', name);
  const effect = only
    ? l10n.t("Wins each clash, and keeps both sides' clean changes.")
    : l10n.t("Drops all the other side's changes, even the clean ones.");
  return {
    icon,
    label: only ? name : whole,
    detail: deleted.length ? `${l10n.t('Deletes {0}.', nameBriefly(deleted))} ${effect}` : effect,
  };
}

function sideRow(model: RepositoryModel, files: ConflictGroup, choice: SideChoice, isFirst: boolean): Row<SideChoice> {
  const [first] = files;
  const { name, role, commit } = first[choice.side];
  const flag = choice.only ? `-X ${choice.side}` : `--${choice.side}`;
  const all = files.map((file) => ({ path: file.path, to: resultOf(file, choice) }));
  const review = (): Promise<void> => besidePicker(() => showContents(model, name, all));
  return {
    ...describeEffect(files, choice),
    key: flag,
    // What each side is needs saying only once.
    description: isFirst ? joinParts(`${role} (${flag})`, commit) : flag,
    group: choice.only ? l10n.t('where they clash') : isFirst ? undefined : l10n.t('everywhere'),
    value: choice,
    preview: () => showDiff(model, first.path, resultOf(first, choice), name),
    buttons:
      files.length > 1 ? [{ ...iconButton('diff-multiple', l10n.t('Review All Files')), run: review }] : undefined,
  };
}

/** Each side only where the two clash, if that can be done, and then each side whole. */
export function sideRows(model: RepositoryModel, files: ConflictGroup, canMerge: boolean): Row<SideChoice>[] {
  const sides = ['ours', 'theirs'] as const;
  return [
    ...(canMerge ? sides.map((side) => sideRow(model, files, { side, only: 'conflicts' }, true)) : []),
    ...sides.map((side) => sideRow(model, files, { side }, !canMerge)),
  ];
}
