import * as vscode from 'vscode';
import { plain, plainLine } from './text';

export interface InputOptions {
  title: string;
  prompt: string;
  value?: string;
  button?: vscode.QuickInputButton;
  /** Runs on each key press. An error blocks Enter. */
  check(text: string): { error: string } | { note: string } | undefined;
}

/** Resolves with the text, and with whether it was the button that ended the input. */
export function input({
  title,
  prompt,
  value = '',
  button,
  ...options
}: InputOptions): Promise<{ text: string; pressed: boolean } | undefined> {
  const box = vscode.window.createInputBox();
  Object.assign(box, {
    title: plainLine(title),
    prompt: plain(prompt),
    value,
    buttons: button ? [button] : [],
    ignoreFocusOut: true,
  });
  box.valueSelection = [value.length, value.length];
  let result: { text: string; pressed: boolean } | undefined;
  const isValid = (): boolean => {
    const found = options.check(box.value);
    const { Error, Info } = vscode.InputBoxValidationSeverity;
    box.validationMessage =
      found &&
      ('error' in found
        ? { message: plain(found.error), severity: Error }
        : { message: plain(found.note), severity: Info });
    return !found || 'note' in found;
  };
  const finish = (pressed: boolean): void => {
    result = { text: box.value, pressed };
    box.hide();
  };
  box.onDidChangeValue(isValid);
  box.onDidAccept(() => isValid() && finish(false));
  box.onDidTriggerButton(() => finish(true));
  return new Promise((resolve) => {
    box.onDidHide(() => {
      box.dispose();
      resolve(result);
    });
    box.show();
  });
}
