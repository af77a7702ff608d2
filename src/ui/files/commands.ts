import { l10n } from 'vscode';
import { areAllFiles, versionsIn } from '../../checkout/queries';
import { type Arguments, type Command, requestPaths } from '../invocation';
import { notify } from '../parts/messages';
import { iconButton } from '../parts/picker';
import { nameFiles } from '../parts/text';
import { tick } from '../parts/tick-list';
import { blob, showChanges, showDiff } from '../preview/diffs';
import { besidePicker, withPreviews } from '../preview/pane';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { restoreSnapshot } from '../snapshots/commands';
import { EFFECT_ICONS, effectName } from './effects';
import { restore } from './restore';
import { pickSource, pickSourceOrSnapshot, type SourceChoice } from './source-picker';
import { sourceName } from './source-rows';

const MOST_TICKABLE = 5000;

/** The source that the arguments give, or the one that the user picks. */
export async function chooseSource(
  model: RepositoryModel,
  title: string,
  paths: string[],
  { source, target, to }: Arguments,
): Promise<SourceChoice | undefined> {
  const given = source ?? target;
  return given === undefined ? pickSource(model, title, paths, to) : { source: given, to: to ?? 'worktree' };
}

export const restoreFromCommit: Command = async (model, args) => {
  const { paths } = args;
  if (!paths) return restoreFilesFromCommit(model, args);
  const title = l10n.t('Restore {0}', nameFiles(paths));
  const choice = await ((args.source ?? args.target) === undefined
    ? pickSourceOrSnapshot(model, title, paths, args.to)
    : chooseSource(model, title, paths, args));
  if (choice && 'snapshot' in choice) return restoreSnapshot(model, { ...args, id: choice.snapshot, to: 'worktree' });
  // A folder is restored as it was, old names and all; what that deletes is shown first.
  return choice && restore(model, { followRenames: areAllFiles(model.service, paths), ...args, ...choice });
};

export const restoreFilesFromCommit: Command = async (model, args) => {
  const { paths = [''] } = args;
  const choice = await chooseSource(model, l10n.t('Restore Files from Commit'), paths, args);
  if (!choice) return undefined;
  const { changes, problem } = await model.service.plan({
    kind: 'restore',
    paths: requestPaths(paths),
    ...choice,
    ignoreUnmerged: true,
  });
  const name = sourceName(choice.source);
  if (problem && problem.code !== 'too-large') return report(model, { status: 'refused', problem, notices: [] });
  if (!changes.length) return notify('info', l10n.t('Nothing to restore: there is no difference from {0}.', name));
  if (changes.length > MOST_TICKABLE)
    notify(
      'info',
      l10n.t(
        'Only the first {0} of {1} files are listed. Restore by Pattern reaches the rest.',
        MOST_TICKABLE,
        changes.length,
      ),
    );

  const listed = changes.slice(0, MOST_TICKABLE);
  const versions = await versionsIn(
    model.service,
    choice.source,
    listed.map(({ path }) => path),
  );
  const review = (ticked: string[]): Promise<void> => {
    const shown = ticked.length ? ticked : listed.map(({ path }) => path);
    return besidePicker(() =>
      showChanges(
        model,
        l10n.t('Restoring from {0}', name),
        shown.map((path) => ({ path, to: versions.get(path) })),
      ),
    );
  };
  const answer = await withPreviews(() =>
    tick({
      title: l10n.t('Restore Files from {0}', name),
      placeholder: l10n.t('Tick the files to restore'),
      buttons: [{ ...iconButton('diff-multiple', l10n.t('Review the Changes')), run: review }],
      rows: listed.map(({ path, action, losesWork }) => ({
        icon: EFFECT_ICONS[action],
        label: path,
        description: [effectName(action), losesWork && l10n.t('has uncommitted changes')].filter(Boolean).join(', '),
        value: path,
        preview: () => showDiff(model, path, blob(versions.get(path)), name),
      })),
    }),
  );
  return answer?.ticked.length
    ? restore(model, { ...args, ...choice, paths: answer.ticked, overlay: false, ignoreUnmerged: true })
    : undefined;
};

export function requirePaths({ paths }: Arguments): string[] {
  if (!paths) throw new Error(l10n.t('Open a file in the repository first, or right-click one.'));
  return paths;
}

export const unstage: Command = (model, args) =>
  restore(model, { ...args, paths: requirePaths(args), source: undefined, to: 'index' });
