import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { loadService } from './load-service';
import { setClickCommand } from './parts/status-item';
import { plainLine, shorten } from './parts/text';
import type { RepositoryModel } from './repositories/model';
import type { Repositories } from './repositories/repositories';

/** Long enough to look at the result and run the tests. After that a stray click is likelier than a regret. */
const STAYS_MILLISECONDS = 10 * 60_000;
const MOST_LETTERS = 44;

interface Offer {
  model: RepositoryModel;
  entry: string;
  /** The state of the journal in which the entry was last read. */
  stamp?: string;
}

/** Keeps the Undo of this window's last operation in the status bar, whether or not that showed a notice. */
export class UndoItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('undo', vscode.StatusBarAlignment.Left, 98);
  private readonly writesSeen = new WeakMap<RepositoryModel, number>();
  private readonly listener: vscode.Disposable;
  private offer: Offer | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly repositories: Repositories) {
    this.item.name = l10n.t('Switchback: Undo');
    this.listener = repositories.onDidChange(({ model }) => {
      if (model) this.noteWrites(model);
      this.update().catch(() => this.setOffer(undefined));
    });
  }

  private noteWrites(model: RepositoryModel): void {
    const entry = model.written.at(-1);
    if (entry && model.written.length !== this.writesSeen.get(model)) this.setOffer({ model, entry });
    this.writesSeen.set(model, model.written.length);
  }

  private setOffer(offer: Offer | undefined): void {
    this.offer = offer;
    this.item.hide();
    clearTimeout(this.timer);
    if (offer) this.timer = setTimeout(() => this.setOffer(undefined), STAYS_MILLISECONDS);
  }

  private async update(): Promise<void> {
    const { offer, item } = this;
    if (!offer) return;
    const { model, entry } = offer;
    if (!this.repositories.all.includes(model)) return this.setOffer(undefined);
    if (offer.stamp === model.journalStamp) return;
    offer.stamp = model.journalStamp;
    const { historyEntry } = await loadService();
    const { state, title } = await historyEntry(model.service, entry);
    if (offer !== this.offer) return;
    if (state !== 'done') return this.setOffer(undefined);
    const whole =
      this.repositories.all.length > 1 ? l10n.t('Undo in {0}: {1}', model.name, title) : l10n.t('Undo: {0}', title);
    item.text = `$(discard) ${plainLine(l10n.t('Undo: {0}', shorten(title, MOST_LETTERS)))}`;
    item.tooltip = plainLine(whole);
    item.accessibilityInformation = { label: whole, role: 'button' };
    setClickCommand(item, 'switchback.undoEntry', { repository: model.uri.fsPath, entry });
    item.show();
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.listener, this.item).dispose();
  }
}
