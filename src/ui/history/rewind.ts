import { l10n } from 'vscode';
import type { Outcome, Plan, RequestOf } from '../../checkout';
import { describeSnapshot } from '../../checkout/internal';
import {
  commitsById,
  type Effect,
  filesByEffect,
  findRows,
  type HistoryRow,
  plannedFiles,
  rewindTarget,
  timeline,
} from '../../checkout/queries';
import { countCommits, isWithin, nameSome, revisionLabel } from '../../checkout/names';
import { fileRows, nameRows } from '../files/file-rows';
import { type Arguments, type Command, requestPaths } from '../invocation';
import { notify } from '../parts/messages';
import { ask, pick, type Row } from '../parts/picker';
import { clockTime, countFiles, joinParts, nameFiles } from '../parts/text';
import { perform } from '../perform';
import { commitRow } from '../preview/commits';
import { showChanges } from '../preview/diffs';
import { showListing } from '../preview/listing';
import { besidePicker, withPreviews } from '../preview/pane';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { saveEditors } from '../unsaved-editors';
import { dayOf, describeRow, type RowLook, timeOfDay } from './row-text';

const MOST_ROWS = 50;

interface Planned {
  request: RequestOf<'rewind'>;
  plan: Plan;
}

function describeEffects(plan: Plan, words: (files: string) => Record<Effect, string>): string {
  const parts = filesByEffect(plan).map(([effect, { length }]) => words(countFiles(length))[effect]);
  return parts.join(', ') || l10n.t('no file changes');
}

const willDo = (plan: Plan): string =>
  describeEffects(plan, (files) => ({
    overwrite: l10n.t('reverts {0}', files),
    delete: l10n.t('deletes {0}', files),
    create: l10n.t('brings back {0}', files),
    staging: l10n.t('changes what is staged of {0}', files),
  }));

const hasDone = (plan: Plan): string =>
  describeEffects(plan, (files) => ({
    overwrite: l10n.t('{0} reverted', files),
    delete: l10n.t('{0} deleted', files),
    create: l10n.t('{0} brought back', files),
    staging: l10n.t('{0} staged as then', files),
  }));

/** The one question before a rewind. */
class RewindQuestion {
  constructor(
    private readonly model: RepositoryModel,
    private readonly when: string,
  ) {}

  inPlace(planned: Planned): Promise<Planned | undefined> {
    const { plan } = planned;
    const isDefault = !plan.changes.some(({ losesWork }) => losesWork);
    const answer = {
      icon: 'history',
      label: l10n.t('Rewind'),
      detail: l10n.t('Undo takes that back.'),
      value: planned,
      isDefault,
    };
    const { paths } = planned.request;
    const question = paths
      ? l10n.t('Rewinding {0} to {1} {2}', nameFiles(paths), this.when, willDo(plan))
      : l10n.t('Rewinding to {0} {1}', this.when, willDo(plan));
    return this.ask(question, plan, [answer]);
  }

  async afterMove({ request, plan: { problem } }: Planned): Promise<Planned | undefined> {
    const { model } = this;
    const planWith = async (branch: boolean): Promise<Planned> => {
      const chosen = { ...request, branch, leaveCommits: branch || undefined };
      return { request: chosen, plan: await model.service.plan(chosen) };
    };
    const [files, whole, commits] = await Promise.all([
      planWith(false),
      planWith(true),
      commitsById(model.service, problem?.commits ?? []),
    ]);
    const { branch: then } = await describeSnapshot(model.service, request.id);
    const isSameBranch = then === (model.head.ref && revisionLabel(model.head.ref));
    const here = then ?? 'HEAD';
    const left = whole.plan.leftCommits?.length;
    const question = !isSameBranch
      ? l10n.t(
          'At {0} you were on {1}. Go back there, or rewind only the files?',
          this.when,
          then ?? l10n.t('a detached HEAD'),
        )
      : commits.length
        ? l10n.t(
            '{0} has gained {1} since {2}. Rewind it too, or only the files?',
            here,
            countCommits(commits.length),
            this.when,
          )
        : l10n.t('{0} has moved since {1}. Rewind it too, or only the files?', here, this.when);
    const refusal = whole.plan.problem?.code === 'too-large' ? undefined : whole.plan.problem;
    const answers: Row<Planned>[] = [
      {
        icon: 'git-branch',
        label: isSameBranch
          ? l10n.t('Rewind {0} and the files', here)
          : l10n.t('Go back to {0} as it was', then ?? l10n.t('that commit')),
        detail:
          refusal?.message ??
          joinParts(willDo(whole.plan), Boolean(left) && l10n.t('only Undo keeps {0}', countCommits(left ?? 0))),
        value: refusal ? undefined : whole,
      },
      {
        icon: 'files',
        label: l10n.t('Rewind only the files'),
        description: l10n.t("undoes the commits' changes, and stages that"),
        detail: willDo(files.plan),
        value: files,
      },
      ...commits.map((commit) => commitRow(model, commit, l10n.t('commits since'))),
    ];
    return this.ask(question, files.plan, answers);
  }

  private ask(question: string, plan: Plan, answers: Row<Planned>[]): Promise<Planned | undefined> {
    const { model, when } = this;
    const files = plannedFiles(plan);
    const groups = {
      overwrite: l10n.t('reverted'),
      delete: l10n.t('deleted'),
      create: l10n.t('brought back'),
      staging: l10n.t('only the staging'),
    };
    const review = (): Promise<void> => besidePicker(() => showChanges(model, l10n.t('Rewinding to {0}', when), files));
    return withPreviews(() =>
      ask<Planned>(l10n.t('Rewind'), question, [
        { icon: 'diff-multiple', label: l10n.t('Review the changes first'), action: review },
        ...answers,
        ...filesByEffect(plan).flatMap(([effect, some]) => fileRows(model, some, groups[effect], when)),
        ...nameRows(plan.spared ?? [], l10n.t('left alone: that moment has no copy')),
      ]),
    );
  }
}

async function rewindTo(model: RepositoryModel, id: string | undefined, args: Arguments): Promise<Outcome | undefined> {
  if (id === undefined) throw new Error(l10n.t('Choose a row in the History view, or pass a moment\'s "id".'));
  const { branch, leaveCommits, overwrite } = args;
  const paths = args.paths?.includes('') ? undefined : args.paths;
  if (!(await saveEditors(model, () => paths ?? ['']))) return undefined;
  const request = { kind: 'rewind' as const, id, paths: paths && requestPaths(paths), branch, leaveCommits };
  const plan = await model.service.plan(request);
  const { problem, changes, spared } = plan;
  if (problem && problem.code !== 'too-large' && problem.code !== 'head-moved')
    return report(model, { status: 'refused', problem, notices: [] });
  const { time, name } = await describeSnapshot(model.service, id);
  const when = name ?? clockTime(time);
  if (!problem && !changes.length && !branch) {
    const unknown = spared ? l10n.t('That moment has no copy of {0}.', nameSome(spared)) : '';
    return void notify(
      'info',
      `${l10n.t('Nothing to rewind: nothing has changed since {0}.', when)} ${unknown}`.trim(),
    );
  }
  const question = new RewindQuestion(model, when);
  const chosen =
    problem?.code === 'head-moved'
      ? await question.afterMove({ request, plan })
      : overwrite
        ? { request, plan }
        : await question.inPlace({ request, plan });
  if (!chosen) return undefined;
  const outcome = await perform(model, l10n.t('Rewinding…'), chosen.request, chosen.plan);
  // The question has named what is left alone.
  const notices = outcome?.notices.filter(({ code }) => overwrite ?? code !== 'files-kept') ?? [];
  report(
    model,
    outcome && { ...outcome, notices },
    l10n.t('Rewound to {0}: {1}.', when, hasDone({ ...chosen.plan, changes: outcome?.changes ?? chosen.plan.changes })),
  );
  return outcome;
}

async function pickMoment(model: RepositoryModel, paths: string[] | undefined): Promise<string | undefined> {
  const within = new Set(paths ?? ['']);
  const concerns = (row: HistoryRow): boolean => !row.paths.length || row.paths.some((path) => isWithin(within, path));
  const rows = (await timeline(model.service)).rows.filter((row) => rewindTarget(row) && concerns(row));
  const texts = new Map<HistoryRow, RowLook>();
  const load = async (query: string): Promise<void> => {
    for (const row of findRows(rows, query).slice(0, MOST_ROWS))
      if (!texts.has(row)) texts.set(row, await describeRow(model, row));
  };
  await load('');
  let previewed: string | undefined;
  const toRow = (row: HistoryRow, { what, note, icon }: RowLook): Row<string> => {
    const id = rewindTarget(row) ?? '';
    const preview = async (): Promise<void> => {
      const plan = await model.service.plan({
        kind: 'rewind',
        id: (previewed = id),
        paths: paths && requestPaths(paths),
      });
      const when = timeOfDay(row.time);
      if (previewed === id)
        await showListing(model, l10n.t('Rewinding'), when, plannedFiles(plan), plan.problem?.message);
    };
    const label = `${timeOfDay(row.time)}\u2002${id === row.to ? what : l10n.t('Before: {0}', what)}`;
    return { key: row.key, icon, label, description: note, group: dayOf(row.time), value: id, preview };
  };
  const options = {
    title: paths && !within.has('') ? l10n.t('Rewind {0}', nameFiles(paths)) : l10n.t('Rewind'),
    placeholder: l10n.t('Type a file, a label, a branch or a time, such as "before 12:30"'),
    staysOpen: true,
    load,
    rows(query: string): Row<string>[] {
      const found = findRows(rows, query).slice(0, MOST_ROWS);
      const none = {
        icon: 'info',
        label: rows.length ? l10n.t('Nothing matches') : l10n.t('There are no snapshots yet'),
      };
      return found.length
        ? found.flatMap((row) => (texts.has(row) ? toRow(row, texts.get(row) as RowLook) : []))
        : [none];
    },
  };
  return withPreviews(() => pick(options).finally(() => (previewed = undefined)), { atOnce: true });
}

export const rewind: Command = async (model, args) => {
  const id = args.id ?? (await pickMoment(model, args.paths));
  return id === undefined ? undefined : rewindTo(model, id, args);
};

/** For a row of the History. The files that a loss names are no limit to it. */
export const rewindRow =
  (side: 'before' | 'after'): Command =>
  (model, args) =>
    rewindTo(model, args[side], { overwrite: args.overwrite });

/** For the files inside a row. */
export const rewindFiles =
  (side: 'before' | 'after'): Command =>
  (model, args) => {
    if (args.selection?.some((row) => row[side] !== args[side] || !row.paths))
      throw new Error(l10n.t('Select files of one row, or rewind their folder.'));
    return rewindTo(model, args[side], { paths: args.paths });
  };
