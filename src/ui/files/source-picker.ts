import { l10n } from 'vscode';
import type { Place } from '../../checkout';
import { type TreeEntry, uncommittedVersions } from '../../checkout/internal';
import { problems, refuse, revisionLabel, shortId } from '../../checkout/names';
import {
  describeSource,
  type FileCommit,
  fileCommits,
  hasCommits,
  isSource,
  type Listing,
  searchRefs,
  shallowEnd,
  singleFile,
  stashes,
  versionsIn,
} from '../../checkout/queries';
import { pickRef, refRow } from '../branches/ref-picker';
import { iconButton, matchesWords, pick, type PickerControl, type Row } from '../parts/picker';
import { age, joinParts } from '../parts/text';
import { describeCommit } from '../preview/commits';
import { blob, showChanges, showDiff, showPatch } from '../preview/diffs';
import { besidePicker, withPreviews } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';
import { type SnapshotChoice, VersionRows } from '../snapshots/version-rows';
import { Paged } from './paged';
import { askPlace, placeName } from './places';
import { requestPaths } from '../invocation';

export interface SourceChoice {
  /** Absent for the index. */
  source?: string;
  to: Place;
}

type Answer = { source?: string } | SnapshotChoice | 'place' | 'refs';

const MOST_MATCHING_REFS = 5;

export function sourceName(source: string | undefined): string {
  return source === undefined ? l10n.t('the index') : revisionLabel(source);
}

/** Builds the rows of sources for some paths, each with its preview. */
class SourceRows {
  readonly file: string | undefined;

  constructor(
    private readonly model: RepositoryModel,
    private readonly paths: string[],
  ) {
    this.file = singleFile(model.service, paths);
  }

  /** `known` is the file's version there, if the log has told us already. */
  answer(source: string | undefined, known?: TreeEntry): Pick<Row<Answer>, 'value' | 'preview' | 'buttons'> {
    const open = iconButton(this.file ? 'diff' : 'diff-multiple', l10n.t('Open the Diff'));
    return {
      value: { source },
      preview: () => this.show(source, known, false),
      buttons: [{ ...open, run: () => besidePicker(() => this.show(source, known, true)) }],
    };
  }

  commit(entry: FileCommit): Row<Answer> {
    const { source, sourceBefore, version, isDeletion, formerPath } = entry;
    const row = describeCommit(entry);
    const answer = this.answer(source, version);
    const note = isDeletion
      ? l10n.t('deleted here; restores the last version')
      : formerPath && l10n.t('as {0}', formerPath);
    if (sourceBefore)
      answer.buttons?.push({
        ...iconButton('debug-step-back', l10n.t('Restore from Just Before This Commit')),
        value: { source: sourceBefore },
      });
    return { ...row, ...answer, description: joinParts(note, row.description), group: l10n.t('history') };
  }

  private async show(source: string | undefined, known: TreeEntry | undefined, pinned: boolean): Promise<void> {
    const { model, paths, file } = this;
    const name = sourceName(source);
    if (file !== undefined) {
      const version = known ?? (await versionsIn(model.service, source, paths, true)).get(file);
      return showDiff(model, file, blob(version, { download: pinned, source: source ?? null }), name, { pinned });
    }
    const title = l10n.t('Restoring from {0}', name);
    if (!pinned) return showPatch(model, { tree: (await describeSource(model.service, source)).tree, paths }, title);
    const { changes } = await model.service.plan({
      kind: 'restore',
      source,
      paths: requestPaths(paths),
      ignoreUnmerged: true,
    });
    const versions = await versionsIn(model.service, source, paths);
    return showChanges(
      model,
      title,
      changes.map(({ path }) => ({ path, to: versions.get(path) })),
    );
  }
}

/** The history of `paths`, and every other kind of source. */
export function pickSource(
  model: RepositoryModel,
  title: string,
  paths: string[],
  initial?: Place,
  { offersPlace = true } = {},
): Promise<SourceChoice | undefined> {
  return pickFromAll(model, title, paths, initial, { offersPlace }) as Promise<SourceChoice | undefined>;
}

/** As `pickSource`, with a single file's uncommitted versions among its commits. */
export async function pickSourceOrSnapshot(
  model: RepositoryModel,
  title: string,
  paths: string[],
  initial?: Place,
): Promise<SourceChoice | SnapshotChoice | undefined> {
  const file = singleFile(model.service, paths);
  const versions =
    file === undefined ? undefined : new VersionRows(model, file, await uncommittedVersions(model.service, file));
  return pickFromAll(model, title, paths, initial, { offersPlace: true, versions });
}

async function pickFromAll(
  model: RepositoryModel,
  title: string,
  paths: string[],
  initial: Place = 'worktree',
  { offersPlace, versions }: { offersPlace: boolean; versions?: VersionRows },
): Promise<SourceChoice | SnapshotChoice | undefined> {
  if (!(await hasCommits(model.service))) refuse(problems.noCommits());
  const sources = new SourceRows(model, paths);
  const stop = new AbortController();
  const history = new Paged(fileCommits(model.service, paths, stop.signal));
  const choose = async (): Promise<SourceChoice | SnapshotChoice | undefined> => {
    for (let to = initial; ;) {
      const uncommitted = to === 'worktree' ? versions : undefined;
      let answer = await pickFromHistory(model, title, sources, history, offersPlace ? to : undefined, uncommitted);
      if (answer === 'refs') answer = await pickOtherSource(model, title, sources, to);
      if (answer === 'place') to = await askPlace(to);
      else if (typeof answer !== 'object') return undefined;
      else return 'snapshot' in answer ? answer : { source: answer.source, to };
    }
  };
  return withPreviews(choose, { atOnce: true }).finally(() => stop.abort());
}

function pickFromHistory(
  model: RepositoryModel,
  title: string,
  sources: SourceRows,
  history: Paged<FileCommit>,
  to: Place | undefined,
  versions: VersionRows | undefined,
): Promise<Answer | undefined> {
  const matcher =
    (query: string) =>
    (entry: FileCommit): boolean =>
      !query || entry.id.startsWith(query) || matchesWords(query, entry.subject, entry.body, entry.author);
  const boundary = shallowEnd(model.service);
  const matchingRefs = (text: string): Listing['refs'] =>
    searchRefs(model, { text, favourites: model.favourites.all }, MOST_MATCHING_REFS).refs;
  let revision: string | undefined;
  return pick<Answer>({
    title,
    placeholder: l10n.t('Search by message, author or id, or type a branch, tag or revision'),
    staysOpen: true,
    rows(query) {
      const { items, hasMore } = history.visible(matcher(query));
      const refs = query ? matchingRefs(query) : [];
      const isListed =
        items.some(({ id }) => id.startsWith(query)) || refs.some(([ref]) => revisionLabel(ref) === query);
      const commits = items.map((entry): [number, Row<Answer>] => [entry.time, sources.commit(entry)]);
      const found: Row<Answer>[] = [
        ...(revision === query && !isListed
          ? [
              {
                key: `revision ${query}`,
                icon: 'git-commit',
                label: query,
                group: l10n.t('revision'),
                ...sources.answer(query),
              },
            ]
          : []),
        ...refs.map(([ref, group]) => ({ ...refRow(model, ref, group), ...sources.answer(ref) })),
        ...(versions?.among(commits, query) ?? commits.map(([, row]) => row)),
      ];
      // Enter alone gives the last commit, however many saves have come since.
      const best = found.find((row) => !VersionRows.owns(row)) ?? (history.isComplete ? found[0] : undefined);
      const group = l10n.t('history');
      const more = (picker: PickerControl): void => {
        history.showMore();
        picker.extend();
      };
      const rows: (Row<Answer> | false)[] = [
        !query && { icon: 'git-branch', label: l10n.t('Branch, tag, stash or index…'), value: 'refs' },
        !query &&
          to !== undefined && {
            key: 'place',
            icon: 'target',
            label: l10n.t('Restore to {0}…', placeName(to)),
            description: l10n.t('change'),
            value: 'place',
          },
        ...found.map((row) => ({ ...row, isDefault: row === best })),
        hasMore && { icon: 'ellipsis', label: l10n.t('Show older commits'), group, action: more },
        history.isComplete &&
          !found.length && {
            icon: 'info',
            label: query ? l10n.t('No commit matches') : l10n.t('No commit on this branch has touched it'),
            group,
          },
        history.isComplete &&
          !hasMore &&
          boundary !== undefined && {
            icon: 'info',
            label: l10n.t('This shallow clone ends at {0}', shortId(boundary)),
            description: l10n.t('"git fetch --unshallow" gets the rest'),
            group,
          },
      ];
      return rows.filter((row) => row !== false);
    },
    async load(query, show, signal) {
      const filling = history.fill(matcher(query), show, signal);
      if (query) {
        const [isRevision] = await Promise.all([
          isSource(model.service, query),
          model.loadDetails(matchingRefs(query).map(([ref]) => ref)),
        ]);
        if (isRevision) revision = query;
        show();
      }
      await filling;
    },
  });
}

async function pickOtherSource(
  model: RepositoryModel,
  title: string,
  sources: SourceRows,
  to: Place,
): Promise<Answer | undefined> {
  const stashed = (await stashes(model.service)).flatMap(({ id, message, time, untracked }): Row<Answer>[] => {
    const row = { icon: 'archive', label: message, group: l10n.t('stashes') };
    return [
      { ...row, key: id, description: age(time), ...sources.answer(id) },
      ...(untracked
        ? [{ ...row, key: untracked, description: l10n.t('its untracked files'), ...sources.answer(untracked) }]
        : []),
    ];
  });
  const here: Row<Answer>[] = [
    ...(to === 'worktree'
      ? [
          {
            icon: 'diff-added',
            label: l10n.t('The index'),
            description: l10n.t('what is staged'),
            ...sources.answer(undefined),
          },
        ]
      : []),
    { icon: 'git-commit', label: 'HEAD', description: l10n.t('the last commit'), ...sources.answer('HEAD') },
  ];
  const matching = (rows: Row<Answer>[], query: string): Row<Answer>[] =>
    rows.filter(({ label }) => matchesWords(query, label));
  return pickRef<Answer>(model, {
    title,
    staysOpen: true,
    valueOf: (source) => ({ source }),
    decorate: (source) => sources.answer(source),
    rowsBefore: (query) => (query ? [] : here),
    rowsAfter: (query) => matching(query ? [...here, ...stashed] : stashed, query),
  });
}
