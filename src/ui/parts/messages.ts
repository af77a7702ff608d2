import * as vscode from 'vscode';
import { messageOf } from '../../checkout/names';
import { plain } from './text';

export type Actions = Record<string, () => unknown>;

const ONE_LINE = 55;

const SHOW = {
  info: (text: string, buttons: string[]) => vscode.window.showInformationMessage(text, ...buttons),
  warning: (text: string, buttons: string[]) => vscode.window.showWarningMessage(text, ...buttons),
  error: (text: string, buttons: string[]) => vscode.window.showErrorMessage(text, ...buttons),
};

/** Returns at once: a notification can stay unanswered for ever. */
export function notify(level: keyof typeof SHOW, message: string, actions: Actions = {}): void {
  const buttons = Object.keys(actions);
  // Without a button the editor shows only the first line, and would cut off the next step.
  if (!buttons.length && message.length > ONE_LINE) buttons.push(vscode.l10n.t('OK'));
  Promise.resolve(SHOW[level](plain(message), buttons))
    // A closing window rejects every message, so reporting that with another one would never end.
    .catch(() => undefined)
    .then((chosen) => chosen && actions[chosen]?.())
    .catch(showError);
}

export function showError(error: unknown): void {
  notify('error', messageOf(error));
}

/** For what needs no attention, but should not pass in silence. */
export function whisper(message: string): void {
  vscode.window.setStatusBarMessage(plain(message), 5000);
}
