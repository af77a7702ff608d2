import * as vscode from 'vscode';
import type { ChangeKind, RepositoryModel } from '../repositories/model';
import type { Repositories } from '../repositories/repositories';

/** A row. It is also the argument of its menu commands, so it carries their fields. */
export interface TreeNode extends Record<string, unknown> {
  /** Unique among the rows of a repository. */
  key: string;
  model: RepositoryModel;
  label: string;
  description?: string;
  tooltip?: string;
  icon?: string | vscode.ThemeIcon;
  resourceUri?: vscode.Uri;
  contextValue?: string;
  /** Run on a click, with this node. */
  command?: string;
  expanded?: boolean;
  children?(): TreeNode[] | Promise<TreeNode[]>;
}

const PAGE = 200;
export const SHOW_MORE = 'switchback.showMore';

/** What the sidebar's views share: a level for each repository when there are several, lazy children, and pages. */
export abstract class RepositoryTree implements vscode.TreeDataProvider<TreeNode>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  protected readonly view: vscode.TreeView<TreeNode>;
  protected readonly disposables: vscode.Disposable[];
  private readonly pageSizes = new Map<string, number>();

  constructor(
    id: string,
    protected readonly repositories: Repositories,
    kind: ChangeKind,
    options: Partial<vscode.TreeViewOptions<TreeNode>> = {},
  ) {
    this.view = vscode.window.createTreeView(id, { ...options, treeDataProvider: this });
    this.disposables = [
      this.view,
      this.changed,
      repositories.onDidChange(({ kinds }) => kinds.includes(kind) && this.refresh()),
    ];
  }

  protected abstract rootsOf(model: RepositoryModel): TreeNode[] | Promise<TreeNode[]>;

  protected models(): RepositoryModel[] {
    return this.repositories.all;
  }

  refresh(): void {
    this.changed.fire(undefined);
  }

  /** The rows for as many items as are shown so far, and one that shows more. */
  protected async page<T>(
    model: RepositoryModel,
    key: string,
    items: T[],
    toNodes: (items: T[]) => TreeNode[] | Promise<TreeNode[]>,
    first = PAGE,
  ): Promise<TreeNode[]> {
    const id = `${model.repo.root}\0${key}`;
    const size = this.pageSizes.get(id) ?? first;
    const nodes = await toNodes(items.slice(0, size));
    if (items.length <= size) return nodes;
    const showMore = (): void => {
      this.pageSizes.set(id, size + first);
      this.refresh();
    };
    const description = vscode.l10n.t('{0} not shown', (items.length - size).toLocaleString(vscode.env.language));
    return [
      ...nodes,
      {
        key: `${key}\0more`,
        model,
        label: vscode.l10n.t('Show More'),
        description,
        icon: 'ellipsis',
        command: SHOW_MORE,
        showMore,
      },
    ];
  }

  async getChildren(node?: TreeNode): Promise<TreeNode[]> {
    if (node) return (await node.children?.()) ?? [];
    const models = this.models();
    if (models[0] && this.repositories.all.length === 1) return this.rootsOf(models[0]);
    return models.map((model) => ({
      key: '',
      model,
      label: model.name,
      tooltip: model.repo.root,
      icon: 'repo',
      contextValue: 'repository',
      expanded: true,
      children: () => this.rootsOf(model),
    }));
  }

  getTreeItem(node: TreeNode): vscode.TreeItem {
    const { key, model, label, description, tooltip, icon, resourceUri, contextValue, command } = node;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    return {
      id: `${model.repo.root}\0${key}`,
      label: label.toWellFormed(),
      description,
      tooltip: tooltip ?? label,
      iconPath: typeof icon === 'string' ? new vscode.ThemeIcon(icon) : icon,
      resourceUri,
      contextValue,
      collapsibleState: node.children ? (node.expanded ? Expanded : Collapsed) : None,
      command: command ? { command, title: label, arguments: [node] } : undefined,
      accessibilityInformation: { label: [label, description].filter(Boolean).join(', ') },
    };
  }

  dispose(): void {
    vscode.Disposable.from(...this.disposables).dispose();
  }
}
