import { isDeepStrictEqual } from 'node:util';
import type * as vscode from 'vscode';

/** The editor forgets an item's arguments when it gets another command, even an equal one, and a click in that time fails. */
export function setClickCommand(item: vscode.StatusBarItem, command: string, argument: object): void {
  const wanted = { command, title: '', arguments: [argument] };
  if (!isDeepStrictEqual(item.command, wanted)) item.command = wanted;
}
