import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { BRANCHES, headLabel, refKind, REMOTES, shortName, TAGS } from '../../checkout/names';
import { ageOf } from '../parts/text';
import { RepositoryTree, type TreeNode } from '../parts/tree-view';
import type { RepositoryModel } from '../repositories/model';
import type { Repositories } from '../repositories/repositories';
import { settings } from '../settings';
import { describeSparse } from '../workspace/sparse-label';
import { parkedLabel, refIcon, refMarks, refTooltip } from './ref-labels';

const colored = (icon: string, color: string): vscode.ThemeIcon =>
  new vscode.ThemeIcon(icon, new vscode.ThemeColor(color));

export class BranchTree extends RepositoryTree {
  constructor(repositories: Repositories) {
    super('switchback.branches', repositories, 'refs', { showCollapseAll: true });
    this.disposables.push(
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('switchback.branchClick') && this.refresh(),
      ),
    );
  }

  protected rootsOf(model: RepositoryModel): TreeNode[] {
    if (!model.isLoaded) return [];
    const { refs, recent, parked } = model;
    const favourites = model.favourites.all.filter((ref) => refs.has(ref));
    const group = (
      key: string,
      label: string,
      icon: string,
      expanded: boolean,
      children: TreeNode['children'],
    ): TreeNode => ({ key, model, label, icon, expanded, children });
    const folder = (prefix: string, label: string, icon: string): TreeNode | false =>
      refs.within(prefix).length > 0 &&
      group(prefix, label, icon, prefix === BRANCHES, () => this.folderNodes(model, prefix));
    return [
      ...this.signs(model),
      favourites.length > 0 &&
        group('favourites', l10n.t('Favourites'), 'star-full', true, () =>
          this.refNodes(model, 'favourites', favourites),
        ),
      recent.length > 0 &&
        group('recent', l10n.t('Recent'), 'history', true, () => this.refNodes(model, 'recent', recent)),
      parked.length > 0 &&
        group('parked', l10n.t('Parked'), 'archive', true, () =>
          parked.map((set) => ({
            key: set.id,
            model,
            id: set.id,
            label: parkedLabel(set),
            description: ageOf(set.time),
            icon: 'archive',
            contextValue: 'parked',
            command: 'switchback.viewParked',
          })),
        ),
      folder(BRANCHES, l10n.t('Local'), 'device-desktop'),
      folder(REMOTES, l10n.t('Remotes'), 'cloud'),
      folder(TAGS, l10n.t('Tags'), 'tag'),
    ].filter((node) => node !== false);
  }

  /** What is unusual about this checkout. */
  private signs(model: RepositoryModel): TreeNode[] {
    const { head, sparse } = model;
    const signs: TreeNode[] = [];
    if (model.isDetached) {
      const label = l10n.t('Detached at {0}', headLabel(head));
      const description = l10n.t('new commits belong to no branch');
      signs.push({
        key: 'detached',
        model,
        label,
        description,
        tooltip: `${label}: ${description}`,
        icon: colored('warning', 'list.warningForeground'),
        contextValue: 'detached',
        command: 'switchback.leaveDetached',
      });
    } else if (!head.commit)
      signs.push({
        key: 'unborn',
        model,
        label: headLabel(head),
        description: l10n.t('no commits yet'),
        icon: 'check',
      });
    if (sparse) {
      const description = describeSparse(sparse);
      signs.push({
        key: 'sparse',
        model,
        label: l10n.t('Sparse checkout'),
        description,
        tooltip: description,
        icon: 'filter',
        contextValue: 'sparse',
        command: 'switchback.chooseSparseFolders',
      });
    }
    return signs;
  }

  private folderNodes(model: RepositoryModel, prefix: string): Promise<TreeNode[]> {
    const isFolder = (name: string): boolean => name.endsWith('/');
    const inside = model.refs.within(prefix);
    const names = inside.filter(isFolder).concat(inside.filter((name) => !isFolder(name)));
    const current = model.head.ref ?? '';
    const towardsCurrent =
      current.startsWith(prefix) && current.slice(0, current.indexOf('/', prefix.length) + 1 || undefined);
    const toNode = (name: string): TreeNode =>
      isFolder(name)
        ? {
            key: name,
            model,
            label: name.slice(prefix.length, -1),
            // The icon named "folder" comes from the file icon theme, and the default one has none.
            icon: 'symbol-folder',
            expanded: name === towardsCurrent,
            children: () => this.folderNodes(model, name),
          }
        : this.refNode(model, 'all', name, name.slice(prefix.length));
    return this.page(model, prefix, names, async (page) => {
      // The way to the current branch is always shown.
      const shown = towardsCurrent && names.includes(towardsCurrent, page.length) ? [towardsCurrent, ...page] : page;
      await model.loadDetails(shown.filter((name) => !isFolder(name)));
      return shown.map(toNode);
    });
  }

  private async refNodes(model: RepositoryModel, group: string, refs: string[]): Promise<TreeNode[]> {
    await model.loadDetails(refs);
    return refs.map((ref) => this.refNode(model, group, ref, shortName(ref)));
  }

  private refNode(model: RepositoryModel, group: string, ref: string, label: string): TreeNode {
    const isCurrent = ref === model.head.ref;
    const icon = refIcon(model, ref);
    return {
      key: `${group}\0${ref}`,
      model,
      target: ref,
      label,
      description: refMarks(model, ref),
      tooltip: refTooltip(model, ref),
      icon: isCurrent ? colored(icon, 'charts.green') : icon,
      contextValue: [
        'ref',
        refKind(ref),
        isCurrent ? 'current' : 'other',
        model.favourites.all.includes(ref) ? 'favourite' : 'ordinary',
      ].join(' '),
      command: settings.clickSwitches() && !isCurrent ? 'switchback.switchTo' : undefined,
    };
  }
}
