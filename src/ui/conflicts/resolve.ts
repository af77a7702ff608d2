import { l10n } from 'vscode';
import type { ConflictStyle, Outcome } from '../../checkout';
import { canMergeAsText } from '../../checkout/internal';
import { nameSome } from '../../checkout/names';
import {
  canTakeClashesOnly,
  type ConflictGroup,
  conflictGroups,
  gitSupports,
  recreatableConflicts,
} from '../../checkout/queries';
import { nameRows } from '../files/file-rows';
import { replaceFiles } from '../files/replace-files';
import { type Command, requestPaths } from '../invocation';
import { notify } from '../parts/messages';
import { ask } from '../parts/picker';
import { nameFiles } from '../parts/text';
import { tick } from '../parts/tick-list';
import { withPreviews } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';
import { settings } from '../settings';
import { openMergeEditor } from './merge-editor';
import { type SideChoice, sideRows } from './side-rows';

async function askForSide(
  model: RepositoryModel,
  title: string,
  files: ConflictGroup,
): Promise<SideChoice | 'editor' | 'each' | undefined> {
  const paths = files.map(({ path }) => path);
  const canMerge = await canTakeClashesOnly(model.service, paths);
  const group = l10n.t('other ways');
  const asking = (): ReturnType<typeof askForSide> =>
    ask<SideChoice | 'editor' | 'each'>(title, l10n.t('Which side should win in {0}?', nameSome(paths)), [
      ...sideRows(model, files, canMerge),
      files.length === 1 &&
        canMergeAsText(files[0]) && {
          icon: 'git-merge',
          label: l10n.t('Open in Merge Editor'),
          description: l10n.t('to decide clash by clash'),
          group,
          value: 'editor',
        },
      files.length > 1 && { icon: 'list-flat', label: l10n.t('Decide file by file'), group, value: 'each' },
      ...nameRows(files.length > 1 ? paths : [], l10n.t('in conflict')),
    ]);
  return withPreviews(asking, { atOnce: true });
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
    const choice = args.side ? { side: args.side, only: args.only } : await askForSide(model, title, files);
    if (choice === undefined) return outcome;
    if (choice === 'editor') return openMergeEditor(model, { paths });
    for (const path of choice === 'each' ? paths : [])
      if (!(outcome = (await resolveConflicts(model, { ...args, paths: [path] })) ?? undefined)) return undefined;
    if (choice === 'each') continue;
    const name = first[choice.side]?.name;
    const done = choice.only
      ? l10n.t('Took {0} where the sides clashed in {1}.', name, nameFiles(paths))
      : l10n.t('Took {0} for {1}.', name, nameFiles(paths));
    outcome = await replaceFiles(
      model,
      { kind: 'resolve', paths, ...choice, stage: args.stage },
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
    (await ask<ConflictStyle>(title, l10n.t('How should the conflict in {0} be marked?', nameFiles(paths)), [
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
