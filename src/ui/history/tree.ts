import { env, l10n, ThemeIcon } from 'vscode';
import type { HistoryEntry } from '../../checkout';
import { parentOf } from '../../checkout/names';
import { loadService } from '../load-service';
import { ageOf, baseName, joinParts } from '../parts/text';
import { RepositoryTree, type TreeNode } from '../parts/tree-view';
import type { RepositoryModel } from '../repositories/model';
import type { Repositories } from '../repositories/repositories';

const ENTRIES_PER_PAGE = 30;

function describeState(state: HistoryEntry['state']): [icon: string, note?: string] {
  const states: Record<typeof state, [string, string?]> = {
    done: ['circle-filled'],
    undone: ['circle-outline', l10n.t('undone')],
    unfinished: ['warning', l10n.t('did not finish')],
    running: ['loading~spin', l10n.t('running')],
    'rolled-back': ['circle-slash', l10n.t('rolled back')],
    damaged: ['error', l10n.t('skipped')],
    'newer-version': ['info', l10n.t('left alone')],
  };
  return states[state];
}

export class HistoryTree extends RepositoryTree {
  constructor(repositories: Repositories) {
    super('switchback.history', repositories, 'history');
  }

  protected async rootsOf(model: RepositoryModel): Promise<TreeNode[]> {
    const { historyEntry, historyIds } = await loadService();
    const { SnapshotRows } = await import('./snapshot-rows');
    const snapshots = new SnapshotRows(model, (key, items, toNodes) => this.page(model, key, items, toNodes));
    const all = historyIds(model.service);
    const toNodes = async (ids: string[]): Promise<TreeNode[]> => {
      const entries = await Promise.all(ids.map((id) => historyEntry(model.service, id)));
      return snapshots.around(entries, ids.length < all.length, (entry) => this.entryNode(model, entry));
    };
    return [...(await snapshots.warnings()), ...(await this.page(model, 'entries', all, toNodes, ENTRIES_PER_PAGE))];
  }

  private entryNode(model: RepositoryModel, { id, title, time, state, files }: HistoryEntry): TreeNode {
    const [icon, note] = describeState(state);
    const versions = {
      before: undefined,
      staged: l10n.t('staged version'),
      replaced: l10n.t('replaced by undo or redo'),
    };
    const toNodes = (shown: typeof files): TreeNode[] =>
      shown.map((file) => ({
        key: `${id} ${file.id}`,
        model,
        entry: id,
        file: file.id,
        label: baseName(file.path),
        description: joinParts(parentOf(file.path), versions[file.version]),
        tooltip: file.path,
        icon: ThemeIcon.File,
        // Another scheme gives the file's icon without today's git colours.
        resourceUri: model.uriOf(file.path).with({ scheme: 'switchback-saved' }),
        contextValue: 'saved',
        command: 'switchback.openSavedFile',
      }));
    return {
      key: id,
      model,
      entry: id,
      label: title,
      description: joinParts(note, ageOf(time)),
      tooltip: `${title}\n${new Date(time).toLocaleString(env.language)}`,
      icon,
      contextValue: `entry ${state}`,
      children: files.length ? () => this.page(model, id, files, toNodes) : undefined,
    };
  }
}
