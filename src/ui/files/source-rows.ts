import { l10n } from 'vscode';
import type { Place } from '../../checkout';
import type { TreeEntry } from '../../checkout/internal';
import { revisionLabel } from '../../checkout/names';
import { type Distance, type FileCommit, singleFile, versionsIn } from '../../checkout/queries';
import { requestPaths } from '../invocation';
import { iconButton, type Row } from '../parts/picker';
import { joinParts } from '../parts/text';
import { describeCommit } from '../preview/commits';
import { blob, showChanges, showDiff } from '../preview/diffs';
import { showListing } from '../preview/listing';
import { besidePicker } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';
import { pathsOf } from './effects';

type SourceRow = Row<{ source?: string }>;

export function sourceName(source: string | undefined): string {
  return source === undefined ? l10n.t('the index') : revisionLabel(source);
}

function describeDistance({ isSame, lines }: Distance): string | undefined {
  if (isSame) return l10n.t('same as now');
  return lines && lines.added + lines.removed > 0 ? `+${lines.added} −${lines.removed}` : undefined;
}

/** Builds the rows of sources for some paths, each with its preview. */
export class SourceRows {
  readonly file: string | undefined;
  /** Where the restore would go. */
  to: Place = 'worktree';
  private shown?: { source?: string };

  constructor(
    private readonly model: RepositoryModel,
    readonly paths: string[],
  ) {
    this.file = singleFile(model.service, paths);
  }

  /** `known` is the file's version there, if the log has told us already. */
  answer(source: string | undefined, known?: TreeEntry): Pick<SourceRow, 'value' | 'preview' | 'buttons'> {
    const open = iconButton(this.file ? 'diff' : 'diff-multiple', l10n.t('Open the Diff'));
    return {
      value: { source },
      preview: () => this.show(source, known, false),
      buttons: [{ ...open, run: () => besidePicker(() => this.show(source, known, true)) }],
    };
  }

  /** `why` says how it matches the typed text. */
  commit(entry: FileCommit, distance: Distance | undefined, why?: string): SourceRow {
    const { source, sourceBefore, version, isDeletion, removesText, formerPath } = entry;
    const row = describeCommit(entry);
    const answer = this.answer(source, version);
    const note = isDeletion
      ? l10n.t('deleted here; restores the last version')
      : removesText
        ? l10n.t('removed here; restores the last with it')
        : joinParts(why, formerPath && l10n.t('as {0}', formerPath));
    if (sourceBefore)
      answer.buttons?.push({
        ...iconButton('debug-step-back', l10n.t('Restore from Just Before This Commit')),
        value: { source: sourceBefore },
      });
    return { ...row, ...answer, description: joinParts(distance && describeDistance(distance), note, row.description) };
  }

  /** Ends the previews, so that one that is still being worked out does not open afterwards. */
  close(): void {
    this.shown = undefined;
  }

  private async show(source: string | undefined, known: TreeEntry | undefined, pinned: boolean): Promise<void> {
    const { model, paths, file, to } = this;
    const name = sourceName(source);
    const shown = (this.shown = { source });
    if (file !== undefined) {
      const version = known ?? (await versionsIn(model.service, source, paths, true)).get(file);
      if (this.shown !== shown) return undefined;
      return showDiff(model, file, blob(version, { download: pinned, source: source ?? null }), name, { pinned });
    }
    const request = { kind: 'restore' as const, source, to, paths: requestPaths(paths), ignoreUnmerged: true };
    const { changes, problem } = await model.service.plan(request);
    const versions = await versionsIn(model.service, source, pathsOf(changes));
    if (this.shown !== shown) return undefined;
    const title = l10n.t('Restoring from {0}', name);
    const files = changes.map((change) => ({ ...change, to: versions.get(change.path) }));
    return pinned ? showChanges(model, title, files) : showListing(model, title, name, files, problem?.message);
  }
}
