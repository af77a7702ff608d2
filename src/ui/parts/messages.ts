import * as vscode from 'vscode';
import { showError } from './picker';
import { plain } from './text';

export type Actions = Record<string, () => unknown>;

const SHOW = {
  info: (text: string, buttons: string[]) => vscode.window.showInformationMessage(text, ...buttons),
  warning: (text: string, buttons: string[]) => vscode.window.showWarningMessage(text, ...buttons),
  error: (text: string, buttons: string[]) => vscode.window.showErrorMessage(text, ...buttons),
};

/** Returns at once: a notification can stay unanswered for ever. */
export function notify(level: keyof typeof SHOW, message: string, actions: Actions = {}): void {
  Promise.resolve(SHOW[level](plain(message), Object.keys(actions)))
    .then((chosen) => chosen && actions[chosen]?.())
    .catch(showError);
}

/** For what needs no attention, but should not pass in silence. */
export function whisper(message: string): void {
  vscode.window.setStatusBarMessage(plain(message), 5000);
}
