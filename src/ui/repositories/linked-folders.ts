import * as vscode from 'vscode';
import { l10n } from 'vscode';
import type { OpenOptions } from '../../checkout';
import { isMissedBehindLink, Service } from '../../checkout/internal';
import { notify } from '../parts/messages';
import type { GitApi } from './git-extension';

type Choice = 'open' | 'closed';

/** Git also closes its repositories as the window closes. We are gone before this time has passed. */
const CLOSING_DELAY = 300;

/**
 * The built-in Git misses a repository when an open folder is a link to somewhere inside it. Opening it through the API
 * skips Git's rules for parent folders and closed repositories in newer editors, so they are kept here.
 */
export class LinkedFolders implements vscode.Disposable {
  /** The folder that leads to each missed repository, by its root's `fsPath`. */
  private readonly missed = new Map<string, vscode.Uri>();
  private readonly disposables: vscode.Disposable[];
  private isDisposed = false;

  constructor(
    private readonly api: GitApi,
    private readonly options: () => Promise<OpenOptions>,
    private readonly storage: vscode.Memento,
  ) {
    this.disposables = [
      api.onDidOpenRepository(({ rootUri }) => {
        if (this.choiceFor(rootUri) === 'closed') this.remember(rootUri, 'open');
      }),
      api.onDidCloseRepository(({ rootUri }) => setTimeout(() => this.noteClosed(rootUri), CLOSING_DELAY)),
    ];
  }

  /** Takes all the open folders that may lie behind a link. Each is dealt with once. */
  async open(folders: vscode.Uri[]): Promise<void> {
    for (const [root, folder] of this.missed)
      if (!folders.some(({ fsPath }) => fsPath === folder.fsPath)) this.missed.delete(root);
    await Promise.all(folders.map((folder) => this.visit(folder)));
  }

  private async visit(folder: vscode.Uri): Promise<void> {
    const service = await Service.open(folder.fsPath, await this.options()).catch(() => undefined);
    if (!service || !isMissedBehindLink(service, folder.fsPath)) return;
    const root = vscode.Uri.file(service.root);
    if (this.missed.has(root.fsPath)) return;
    this.missed.set(root.fsPath, folder);

    const choice = this.choiceFor(root);
    if (choice === 'closed' || this.api.repositories.some(({ rootUri }) => rootUri.fsPath === root.fsPath)) return;
    const rule = vscode.workspace.getConfiguration('git', folder).get<string>('openRepositoryInParentFolders');
    // In 1.100 Git asks this question itself.
    if (choice === 'open' || rule === 'always' || vscode.version.startsWith('1.100.'))
      await this.api.openRepository(root);
    else if (rule === 'prompt') this.ask(root);
  }

  private ask(root: vscode.Uri): void {
    notify('info', l10n.t('A git repository was found in a parent folder, {0}. Open it?', root.fsPath), {
      [l10n.t('Yes')]: () => {
        this.remember(root, 'open');
        return this.api.openRepository(root);
      },
      [l10n.t('No')]: () => this.remember(root, 'closed'),
    });
  }

  private noteClosed(root: vscode.Uri): void {
    const isByUser = !this.isDisposed && vscode.workspace.getConfiguration('git', root).get('enabled');
    if (isByUser && this.missed.has(root.fsPath)) this.remember(root, 'closed');
  }

  private choiceFor(root: vscode.Uri): Choice | undefined {
    return this.storage.get<Choice>(`linkedRepository:${root.fsPath}`);
  }

  private remember(root: vscode.Uri, choice: Choice): void {
    void this.storage.update(`linkedRepository:${root.fsPath}`, choice);
  }

  dispose(): void {
    this.isDisposed = true;
    vscode.Disposable.from(...this.disposables).dispose();
  }
}
