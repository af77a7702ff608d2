import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { headLabel } from '../checkout/names';
import { plain } from './parts/text';
import type { Repositories } from './repositories/repositories';
import { describeSparse } from './workspace/sparse-label';

/** The branch of the active editor's repository, a warning while it is detached, and a sign while it is sparse. */
export class StatusBar implements vscode.Disposable {
  private readonly branch = vscode.window.createStatusBarItem('branch', vscode.StatusBarAlignment.Left, 100);
  private readonly sparse = vscode.window.createStatusBarItem('sparse', vscode.StatusBarAlignment.Left, 99);
  private readonly disposables: vscode.Disposable[];

  constructor(private readonly repositories: Repositories) {
    this.branch.name = l10n.t('Switchback: Branch');
    this.sparse.name = l10n.t('Switchback: Sparse Checkout');
    this.disposables = [
      this.branch,
      this.sparse,
      repositories.onDidChange(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
    ];
  }

  private update(): void {
    const model = this.repositories.active;
    const fill = (item: vscode.StatusBarItem, icon: string, text: string, tooltip: string, command: string): void => {
      item.text = `$(${icon}) ${plain(text)}`;
      item.tooltip = plain(tooltip);
      item.accessibilityInformation = { label: `${text}. ${tooltip}`, role: 'button' };
      item.command = {
        command: `switchback.${command}`,
        title: tooltip,
        arguments: [{ repository: model?.uri.fsPath }],
      };
      item.show();
    };
    if (!model?.isLoaded) this.branch.hide();
    else if (model.isDetached) {
      const tooltip = l10n.t('New commits here belong to no branch. Create a branch, or go back.');
      fill(this.branch, 'warning', l10n.t('Detached at {0}', headLabel(model.head)), tooltip, 'leaveDetached');
    } else {
      const prefix = this.repositories.all.length > 1 ? `${model.name}: ` : '';
      fill(
        this.branch,
        'arrow-swap',
        prefix + (model.rebasing ? l10n.t('Rebasing {0}', model.rebasing) : headLabel(model.head)),
        l10n.t('Switchback: Switch Branch…'),
        'switchBranch',
      );
    }
    this.branch.backgroundColor = model?.isDetached
      ? new vscode.ThemeColor('statusBarItem.warningBackground')
      : undefined;
    if (model?.sparse)
      fill(this.sparse, 'filter', l10n.t('Sparse'), describeSparse(model.sparse), 'chooseSparseFolders');
    else this.sparse.hide();
  }

  dispose(): void {
    vscode.Disposable.from(...this.disposables).dispose();
  }
}
