import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { SCHEME } from './uris';

// A picker covers the top of the editor, which is where a diff starts. So its previews go to a group below, and the
// user's own tabs are left as they are.

interface Pane {
  column?: Promise<vscode.ViewColumn>;
}

const GROUP_PATIENCE = 500;
let pane: Pane | undefined;

async function openGroupBelow(): Promise<vscode.ViewColumn> {
  const { tabGroups } = vscode.window;
  const before = tabGroups.all.length;
  await vscode.commands.executeCommand('workbench.action.newGroupBelow');
  // We hear of the new group a moment after the command has ended.
  for (const deadline = Date.now() + GROUP_PATIENCE; Date.now() < deadline; await delay(5)) {
    if (tabGroups.all.length > before && !tabGroups.activeTabGroup.tabs.length) break;
  }
  return tabGroups.activeTabGroup.viewColumn;
}

function focusPicker(): Thenable<unknown> {
  return vscode.commands.executeCommand('workbench.action.focusQuickOpen');
}

/** Where to show a preview now. Undefined, for the active group, when no picker is open. */
export async function previewColumn(): Promise<vscode.ViewColumn | undefined> {
  return pane && (pane.column ??= openGroupBelow().finally(focusPicker));
}

/** Runs a picker, then closes its passing previews. `atOnce` is for one that starts with a preview, and is typed in. */
export async function withPreviews<T>(picking: () => Promise<T>, { atOnce = false } = {}): Promise<T> {
  const own: Pane = (pane = { column: atOnce ? openGroupBelow() : undefined });
  try {
    await own.column;
    return await picking();
  } finally {
    if (pane === own) pane = undefined;
    if (own.column) await closePane(await own.column);
  }
}

async function closePane(column: vscode.ViewColumn): Promise<void> {
  const { tabGroups } = vscode.window;
  const group = tabGroups.all.find(({ viewColumn }) => viewColumn === column);
  const isPassing = ({ input, isPreview }: vscode.Tab): boolean => {
    const { uri, modified } = (input ?? {}) as { uri?: vscode.Uri; modified?: vscode.Uri };
    // The stable API has no type for a multi-diff tab, and in this group only we open those.
    const shown = modified ?? uri;
    return !shown || (isPreview && shown.scheme === SCHEME);
  };
  if (!group) return;
  const passing = group.tabs.filter(isPassing);
  const closing = passing.length === group.tabs.length ? tabGroups.close(group, true) : tabGroups.close(passing, true);
  await closing.then(undefined, () => undefined);
}

/** Opens something that takes the focus, and gives it back to the open picker. */
export async function besidePicker(open: () => Promise<void>): Promise<void> {
  await previewColumn();
  await open();
  await focusPicker();
}
