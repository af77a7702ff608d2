import { l10n } from 'vscode';
import type { ConflictStyle, Outcome } from '../../checkout';
import { canMergeAsText } from '../../checkout/internal';
import { nameSome } from '../../checkout/names';
import { type ConflictGroup, conflictGroups, gitSupports, recreatableConflicts } from '../../checkout/queries';
import { replaceFiles } from '../files/replace-files';
import { type Command, requestPaths } from '../invocation';
import { notify } from '../parts/messages';
import { ask, iconButton, type Row } from '../parts/picker';
import { countFiles, joinParts, nameFiles } from '../parts/text';
import { tick } from '../parts/tick-list';
import { blob, showChanges, showDiff } from '../preview/diffs';
import { besidePicker, withPreviews } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';
import { settings } from '../settings';
import { openMergeEditor } from './merge-editor';

type Side = 'ours' | 'theirs';

function sideRow(model: RepositoryModel, files: ConflictGroup, side: Side): Row<Side> {
  const [first] = files;
  const { name, role, commit } = first[side];
  const other = first[side === 'ours' ? 'theirs' : 'ours'].name;
  const deleted = files.filter((file) => !file[side].version).map(({ path }) => path);
  const isDeletion = deleted.length === files.length;
  const whole =
    files.length === 1
      ? l10n.t("Takes the whole file: the other side's cleanly merged changes are dropped too.")
      : l10n.t("Takes whole files: the other side's cleanly merged changes are dropped too.");
  const all = files.map((file) => ({ path: file.path, to: file[side].version }));
  return {
    key: side,
    icon: isDeletion ? 'trash' : side === 'ours' ? 'arrow-left' : 'arrow-right',
    label: !isDeletion
      ? name
      : files.length === 1
        ? l10n.t('Delete it, as {0} did', name)
        : l10n.t('Delete them, as {0} did', name),
    description: joinParts(`${role} (--${side})`, commit),
    detail: isDeletion
      ? l10n.t('The changes from {0} are dropped with it.', other)
      : deleted.length
        ? `${l10n.t('Deletes {0}.', nameSome(deleted))} ${whole}`
        : whole,
    value: side,
    preview: () => showDiff(model, first.path, blob(first[side].version), name),
    buttons:
      files.length > 1
        ? [
            {
              ...iconButton('diff-multiple', l10n.t('Review All Files')),
              run: () => besidePicker(() => showChanges(model, name, all)),
            },
          ]
        : undefined,
  };
}

export const resolveConflicts: Command = async (model, args) => {
  const { paths: selected = [''] } = args;
  const groups = await conflictGroups(model.service, selected);
  if (!groups.length)
    return notify(
      'info',
      selected.includes('')
        ? l10n.t('There are no conflicts.')
        : l10n.t('There is no conflict in {0}.', nameSome(selected)),
    );

  let outcome: Outcome | undefined;
  for (const files of groups) {
    const paths = files.map(({ path }) => path);
    const [first] = files;
    const title = l10n.t('Take a Side in {0}', nameFiles(paths));
    const side =
      args.side ??
      (await withPreviews(
        () =>
          ask<Side | 'editor' | 'each'>(
            title,
            files.length === 1
              ? l10n.t('Which version should stay?')
              : l10n.t('Which version should stay in these {0}?', countFiles(files.length)),
            [
              sideRow(model, files, 'ours'),
              sideRow(model, files, 'theirs'),
              files.length === 1 &&
                canMergeAsText(first) && {
                  icon: 'git-merge',
                  label: l10n.t('Open in Merge Editor'),
                  detail: l10n.t('To keep parts of both.'),
                  value: 'editor',
                },
              files.length > 1 && { icon: 'list-flat', label: l10n.t('Decide file by file'), value: 'each' },
            ],
          ),
        { atOnce: true },
      ));
    if (side === undefined) return outcome;
    if (side === 'editor') return openMergeEditor(model, { paths });
    for (const path of side === 'each' ? paths : [])
      if (!(outcome = (await resolveConflicts(model, { ...args, paths: [path] })) ?? undefined)) return undefined;
    if (side === 'each') continue;
    const done = l10n.t('Took {0} for {1}.', first[side]?.name, nameFiles(paths));
    outcome = await replaceFiles(
      model,
      { kind: 'resolve', paths, side, stage: args.stage },
      paths,
      title,
      done,
      args.overwrite,
    );
    if (outcome?.status !== 'done') break;
  }
  return outcome;
};

async function pickFormerConflicts(model: RepositoryModel): Promise<string[] | undefined> {
  const files = await recreatableConflicts(model.service);
  const paths = files.map(({ path }) => path);
  if (!paths.length) notify('info', l10n.t('Git remembers no conflict to recreate.'));
  if (paths.length < 2) return paths;
  const rows = files.map(({ path, isResolved }) => ({
    icon: 'file',
    label: path,
    description: isResolved ? l10n.t('staged as resolved') : undefined,
    value: path,
  }));
  return (await tick({ title: l10n.t('Recreate Conflict'), placeholder: l10n.t('Tick the files'), rows }))?.ticked;
}

export const recreateConflict: Command = async (model, args) => {
  const paths = args.paths ?? (await pickFormerConflicts(model));
  if (!paths?.length) return undefined;
  const title = l10n.t('Recreate the Conflict in {0}', nameFiles(paths));
  const style =
    args.style ??
    settings.conflictStyle(model.uri) ??
    (await ask<ConflictStyle>(title, l10n.t('How should the conflict be marked?'), [
      { label: l10n.t('Both sides'), description: '--conflict=merge', value: 'merge' },
      { label: l10n.t('Both sides, and what they started from'), description: '--conflict=diff3', value: 'diff3' },
      gitSupports(model.service, 'zdiff3') && {
        label: l10n.t('The same, without the lines that both sides share'),
        description: '--conflict=zdiff3',
        value: 'zdiff3',
      },
    ]));
  return (
    style &&
    replaceFiles(
      model,
      { kind: 'reconflict', paths: requestPaths(paths), style },
      paths,
      title,
      undefined,
      args.overwrite,
    )
  );
};
