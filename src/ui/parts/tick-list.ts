import * as vscode from 'vscode';
import { showError } from './messages';
import { type Row, toItem } from './picker';
import { plainLine } from './text';

export type TickRow<T> = Omit<Row<T>, 'preview'> & { value: T; ticked?: boolean; preview?(): unknown };

export interface TickListOptions<T, Escape> {
  title: string;
  placeholder: string;
  rows: TickRow<T>[];
  /** Each closes the list with its value, or runs on what is ticked and leaves it open. */
  buttons?: (vscode.QuickInputButton & { value?: Escape; run?(ticked: T[]): Promise<void> })[];
}

/** Rows to tick. Resolves with the ticked values, or with those and the button that was pressed. */
export function tick<T, Escape = never>(
  options: TickListOptions<T, Escape>,
): Promise<{ ticked: T[]; button?: Escape } | undefined> {
  const picker = vscode.window.createQuickPick<ReturnType<typeof toItem<T>>>();
  Object.assign(picker, {
    title: plainLine(options.title),
    placeholder: plainLine(options.placeholder),
    buttons: options.buttons ?? [],
  });
  picker.canSelectMany = picker.ignoreFocusOut = picker.matchOnDescription = picker.matchOnDetail = true;
  picker.items = options.rows.map(toItem);
  picker.selectedItems = picker.items.filter((_, at) => options.rows[at]?.ticked);
  let result: { ticked: T[]; button?: Escape } | undefined;
  const ticked = (): T[] => picker.selectedItems.map(({ row }) => row?.value as T);
  const finish = (button?: Escape): void => {
    result = { ticked: ticked(), button };
    picker.hide();
  };
  picker.onDidChangeActive(
    ([item]) => void Promise.resolve((item?.row as TickRow<T> | undefined)?.preview?.()).catch(showError),
  );
  picker.onDidAccept(() => finish());
  picker.onDidTriggerButton((pressed) => {
    const button = options.buttons?.find((candidate) => candidate === pressed);
    if (button?.run) button.run(ticked()).catch(showError);
    else finish(button?.value);
  });
  return new Promise((resolve) => {
    picker.onDidHide(() => {
      picker.dispose();
      resolve(result);
    });
    picker.show();
  });
}
