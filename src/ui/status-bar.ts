import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { whereabouts } from './branches/head-row';
import { setClickCommand } from './parts/status-item';
import { plain } from './parts/text';
import type { Repositories } from './repositories/repositories';
import { describeSparse } from './workspace/sparse-label';

/**
 * For the active editor's repository: a way to the picker, a warning while it is detached, and a sign while it is
 * sparse. The built-in Git shows the branch right beside them, so here it is only in the tooltip.
 */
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
      item.accessibilityInformation = { label: item === this.branch ? tooltip : `${text}. ${tooltip}`, role: 'button' };
      setClickCommand(item, `switchback.${command}`, { repository: model?.uri.fsPath });
      item.show();
    };
    if (!model?.isLoaded) this.branch.hide();
    else if (model.isDetached) {
      const tooltip = l10n.t(
        '{0}. New commits here belong to no branch. Create a branch, or go back.',
        whereabouts(model),
      );
      fill(this.branch, 'warning', l10n.t('Detached'), tooltip, 'leaveDetached');
    } else {
      const prefix = this.repositories.all.length > 1 ? `${model.name}: ` : '';
      const place = model.rebasing ? l10n.t('Rebasing {0}', model.rebasing) : whereabouts(model);
      fill(this.branch, 'arrow-swap', l10n.t('Switch'), l10n.t('{0}. Switch Branch…', prefix + place), 'switchBranch');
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
