import { l10n, ThemeIcon } from 'vscode';
import type { ConflictedFile } from '../../checkout';
import { parentOf } from '../../checkout/names';
import { loadService } from '../load-service';
import { baseName, joinParts } from '../parts/text';
import { RepositoryTree, type TreeNode } from '../parts/tree-view';
import type { RepositoryModel } from '../repositories/model';
import type { Repositories } from '../repositories/repositories';

function describeKind({ ours, theirs }: ConflictedFile): string {
  if (ours.version && theirs.version) return l10n.t('changed on both sides');
  if (!ours.version && !theirs.version) return l10n.t('gone on both sides');
  return l10n.t('not in {0}', (ours.version ? theirs : ours).name);
}

export class ConflictTree extends RepositoryTree {
  constructor(repositories: Repositories) {
    super('switchback.conflicts', repositories, 'conflicts', { canSelectMany: true });
  }

  protected override models(): RepositoryModel[] {
    return super.models().filter(({ hasConflicts }) => hasConflicts);
  }

  protected async rootsOf(model: RepositoryModel): Promise<TreeNode[]> {
    const { canMergeAsText } = await loadService();
    return this.page(model, 'conflicts', (await model.service.conflicts()).files, (files) =>
      files.map((file) => ({
        key: `file ${file.path}`,
        model,
        paths: [file.path],
        label: baseName(file.path),
        description: joinParts(parentOf(file.path), describeKind(file)),
        tooltip: [
          file.path,
          ...(['ours', 'theirs'] as const).map((side) => `${file[side].name}, ${file[side].role} (--${side})`),
        ].join('\n'),
        icon: ThemeIcon.File,
        resourceUri: model.uriOf(file.path),
        contextValue: canMergeAsText(file) ? 'conflict text' : 'conflict',
        command: 'switchback.resolveConflicts',
      })),
    );
  }
}
