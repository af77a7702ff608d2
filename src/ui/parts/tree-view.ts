import * as vscode from 'vscode';
import type { ChangeKind } from '../../checkout/internal';
import { inSlices, ownTurn } from '../../checkout/names';
import type { RepositoryModel } from '../repositories/model';
import type { Repositories } from '../repositories/repositories';
import { ShownRows } from './shown-rows';
import { formatNumber } from './text';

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
const FEW_NEW_ROWS = 20;
export const SHOW_MORE = 'switchback.showMore';

const idOf = ({ model, key }: TreeNode): string => `${model.root}\0${key}`;

/** What the sidebar's views share: a level for each repository when there are several, lazy children, and pages. */
export abstract class RepositoryTree implements vscode.TreeDataProvider<TreeNode>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<TreeNode[] | undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  protected readonly view: vscode.TreeView<TreeNode>;
  protected readonly disposables: vscode.Disposable[];
  private readonly pageSizes = new Map<string, number>();
  private readonly clickCommands = new Map<string, string>();
  private readonly rows = new ShownRows<TreeNode>({
    childrenOf: (node) => (node ? (node.children?.() ?? []) : this.topRows()),
    idOf,
    lookOf: (node) => JSON.stringify(this.getTreeItem(node)),
  });
  private isStale = false;

  constructor(
    private readonly id: string,
    protected readonly repositories: Repositories,
    kind: ChangeKind,
    options: Partial<vscode.TreeViewOptions<TreeNode>> = {},
  ) {
    this.view = vscode.window.createTreeView(id, { ...options, treeDataProvider: this });
    this.disposables = [
      this.view,
      this.changed,
      this.view.onDidChangeVisibility(() => this.isStale && this.refresh()),
      repositories.onDidChange(({ kinds }) => kinds.includes(kind) && this.refresh()),
    ];
  }

  protected abstract rootsOf(model: RepositoryModel): TreeNode[] | Promise<TreeNode[]>;

  protected models(): RepositoryModel[] {
    return this.repositories.all;
  }

  /** Redraws the rows that have changed. A hidden view waits until it is shown. */
  refresh(): void {
    this.isStale = !this.view.visible;
    if (this.isStale) return;
    void this.rows.update().then((changed) => {
      if (changed.length) this.changed.fire(changed.every((node) => node !== undefined) ? changed : undefined);
    });
  }

  /** The rows for as many items as are shown so far, and one that shows more. */
  protected async page<T>(
    model: RepositoryModel,
    key: string,
    items: T[],
    toNodes: (items: T[]) => TreeNode[] | Promise<TreeNode[]>,
    first = PAGE,
  ): Promise<TreeNode[]> {
    const id = `${model.root}\0${key}`;
    const size = this.pageSizes.get(id) ?? first;
    const nodes = await toNodes(items.slice(0, size));
    if (items.length <= size) return nodes;
    const showMore = (): void => {
      this.pageSizes.set(id, size + first);
      this.refresh();
    };
    const description = vscode.l10n.t('{0} not shown', formatNumber(items.length - size));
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
    const rows = await this.rows.childrenOf(node);
    // The editor takes all rows in one turn, so making them and their commands happens in others.
    const unregistered = rows.filter((row) => row.command && !this.clickCommands.has(idOf(row)));
    if (unregistered.length <= FEW_NEW_ROWS) return rows;
    await ownTurn();
    await inSlices(unregistered, (row) => void this.clickCommand(idOf(row)));
    await ownTurn();
    return this.rows.childrenOf(node);
  }

  private topRows(): TreeNode[] | Promise<TreeNode[]> {
    const models = this.models();
    if (models[0] && this.repositories.all.length === 1) return this.rootsOf(models[0]);
    return models.map((model) => ({
      key: '',
      model,
      label: model.name,
      tooltip: model.root,
      icon: 'repo',
      contextValue: 'repository',
      expanded: true,
      children: () => this.rootsOf(model),
    }));
  }

  getTreeItem(node: TreeNode): vscode.TreeItem {
    const { label, description, tooltip, icon, resourceUri, contextValue, command } = node;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    return {
      id: idOf(node),
      label: label.toWellFormed(),
      description,
      tooltip: tooltip ?? label,
      iconPath: typeof icon === 'string' ? new vscode.ThemeIcon(icon) : icon,
      resourceUri,
      contextValue,
      collapsibleState: node.children ? (node.expanded ? Expanded : Collapsed) : None,
      command: command ? { command: this.clickCommand(idOf(node)), title: label } : undefined,
      accessibilityInformation: { label: [label, description].filter(Boolean).join(', ') },
    };
  }

  /**
   * The editor forgets the arguments of a row's command as soon as it starts to redraw the row or one of its parents,
   * and a click in that time fails. So each row has a command of its own, which needs none.
   */
  private clickCommand(rowId: string): string {
    const known = this.clickCommands.get(rowId);
    if (known) return known;
    const command = `_${this.id}.click${this.clickCommands.size}`;
    this.clickCommands.set(rowId, command);
    this.disposables.push(
      vscode.commands.registerCommand(command, () => {
        const node = this.rows.find(rowId);
        return node?.command && vscode.commands.executeCommand(node.command, node);
      }),
    );
    return command;
  }

  dispose(): void {
    vscode.Disposable.from(...this.disposables).dispose();
  }
}
