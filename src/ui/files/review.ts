import { l10n } from 'vscode';
import type { Change, Plan, RestoreRequest } from '../../checkout';
import type { TreeEntry } from '../../checkout/internal';
import { nameSome } from '../../checkout/names';
import { type PlannedRestore, restoreQuestion } from '../../checkout/queries';
import { ask, type Row } from '../parts/picker';
import { countFiles } from '../parts/text';
import { showChanges } from '../preview/diffs';
import { besidePicker } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';
import { pathsOf } from './effects';
import { fileRows } from './file-rows';
import { sourceName } from './source-rows';

export const sourceOf = ({ source, to = 'worktree' }: RestoreRequest): string | undefined =>
  source ?? (to === 'worktree' ? undefined : 'HEAD');

/** The one question before a restore: newer files, work at risk, or simply many files. */
export class Review {
  private readonly source: string;

  constructor(
    private readonly model: RepositoryModel,
    private readonly request: RestoreRequest,
    private readonly plan: Plan,
    private readonly versions: Map<string, TreeEntry | undefined>,
  ) {
    this.source = sourceName(sourceOf(request));
  }

  async confirm(isConfirmed: boolean): Promise<PlannedRestore | undefined> {
    const { request, plan, source } = this;
    const question = restoreQuestion({ request, plan }, isConfirmed);
    if (!question) return { request, plan };
    if (question.kind === 'newer-files') return this.askAboutNewerFiles(question.newer, question.keep);
    const atRisk = plan.changes.filter(({ losesWork }) => losesWork);
    const count = countFiles(plan.changes.length);
    const asked = atRisk.length
      ? l10n.t('This overwrites your uncommitted changes to {0}', nameSome(pathsOf(atRisk)))
      : l10n.t('This changes {0}. No uncommitted work is at risk', count);
    return ask<PlannedRestore>(l10n.t('Restore from {0}', source), asked, [
      this.reviewRow(),
      {
        icon: 'discard',
        label: atRisk.length ? l10n.t('Overwrite and restore {0}', count) : l10n.t('Restore {0}', count),
        detail: this.risk(plan),
        value: { request, plan },
        isDefault: !atRisk.length,
      },
      ...this.fileRows(atRisk.length ? atRisk : plan.changes, atRisk.length ? l10n.t('work at risk') : l10n.t('files')),
    ]);
  }

  private async askAboutNewerFiles(newer: Change[], keep: PlannedRestore): Promise<PlannedRestore | undefined> {
    const { request, plan, source } = this;
    const kept = keep.plan.changes;
    const count = newer.length === 1 ? l10n.t('1 newer file') : l10n.t('{0} newer files', newer.length);
    const isRisky = kept.some(({ losesWork }) => losesWork);
    return ask<PlannedRestore>(
      l10n.t('Restore from {0}', source),
      l10n.t('{0} does not have {1}. Keep or delete?', source, nameSome(pathsOf(newer))),
      [
        (isRisky || !kept.length) && this.reviewRow(),
        kept.length > 0 && {
          icon: 'layers',
          label: newer.length === 1 ? l10n.t('Keep the newer file') : l10n.t('Keep the {0}', count),
          description: '--overlay',
          detail: this.risk(keep.plan) ?? l10n.t('Restores {0} and deletes nothing.', countFiles(kept.length)),
          value: keep,
        },
        {
          icon: 'trash',
          label: l10n.t('Match the commit: deletes {0}', count),
          description: '--no-overlay',
          detail: this.risk(plan) ?? l10n.t('Untracked files stay. Undo brings the deleted ones back.'),
          value: { request, plan },
        },
        !isRisky && kept.length > 0 && this.reviewRow(),
        ...this.fileRows(newer, l10n.t('deleted if you match the commit')),
        ...this.fileRows(
          kept.filter(({ losesWork }) => losesWork),
          l10n.t('work at risk'),
        ),
      ],
    );
  }

  private risk({ changes }: Plan): string | undefined {
    const atRisk = changes.filter(({ losesWork }) => losesWork);
    return atRisk.length
      ? l10n.t('Overwrites your changes to {0}, which Undo brings back.', countFiles(atRisk.length))
      : undefined;
  }

  private reviewRow(): Row<PlannedRestore> {
    const changes = this.plan.changes.map(({ path }) => ({ path, to: this.versions.get(path) }));
    return {
      icon: 'diff-multiple',
      label: l10n.t('Review the changes first'),
      action: () => besidePicker(() => showChanges(this.model, l10n.t('Restoring from {0}', this.source), changes)),
    };
  }

  private fileRows(changes: Change[], group: string): Row<never>[] {
    const files = changes.map(({ path, losesWork }) => ({
      path,
      to: this.versions.get(path),
      note: losesWork ? l10n.t('has uncommitted changes') : undefined,
    }));
    return fileRows(this.model, files, group, this.source);
  }
}
