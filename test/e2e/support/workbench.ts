import assert from 'node:assert/strict';
import path from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { projectRoot } from '../../../scripts/support/folders';
import { Dialog } from './dialog';
import { eventually, loadTimeoutMs } from './eventually';
import type { Host } from './host';
import { Menu } from './menu';
import { Notifications } from './notifications';
import { QuickInput } from './quick-input';
import { StatusBar } from './status-bar';
import { attempt, choose, tidy } from './text';
import { Tree } from './tree';

/** One window of the editor. Actions wait for their target; reads do not, so assert on them in `eventually`. */
export class Workbench {
  readonly quickPick: QuickInput;
  readonly inputBox: QuickInput;
  readonly dialog: Dialog;
  readonly notifications: Notifications;
  readonly statusBar: StatusBar;
  /** The Explorer's row under which paths start, in a workspace. */
  explorerRoot: string[] = [];

  constructor(
    readonly page: Page,
    readonly host: Host,
  ) {
    this.quickPick = this.inputBox = new QuickInput(page, host);
    this.dialog = new Dialog(page);
    this.notifications = new Notifications(page);
    this.statusBar = new StatusBar(page);
  }

  /** Until Switchback shows a repository, and built-in Git has read the status of each. */
  async waitForGit(): Promise<void> {
    await this.page.locator('[id="switchback.switchback.branch"]').waitFor({ timeout: loadTimeoutMs });
    await eventually(() =>
      this.host.evaluate(({ extensions }) => {
        const { repositories } = extensions.getExtension('vscode.git')?.exports.getAPI(1) ?? {};
        if (!repositories.every(({ state }) => state.HEAD)) throw new Error('Built-in Git has read no status.');
      }),
    );
  }

  /** Runs a command by its whole title in the palette, with or without the closing dots. */
  async runCommand(title: string): Promise<void> {
    const bare = (text: string): string => text.replace(/(…|\.\.\.)$/, '');
    // The palette lists what was available when it opened, so each attempt opens it anew.
    await eventually(async () => {
      await this.openPalette(bare(title));
      const label = await eventually(async () => {
        const labels = await this.quickPick.labels();
        const match = labels.find((text) => bare(text) === bare(title));
        assert.ok(match, `The palette has no "${title}". Found: ${JSON.stringify(labels)}`);
        return match;
      }, 2000);
      await this.quickPick.pick(label);
    });
  }

  /** Runs one of the restores that the picker of Restore from Commit leads to. */
  async restoreAnotherWay(title: string): Promise<void> {
    await this.runCommand('Switchback: Restore from Commit…');
    await this.quickPick.pick('Other ways to restore…');
    await this.quickPick.pick(title);
  }

  /** As `runCommand`, without the mouse. */
  async typeCommand(title: string): Promise<void> {
    await this.moveToCommand(title);
    await this.page.keyboard.press('Enter');
  }

  private async moveToCommand(title: string): Promise<void> {
    await eventually(async () => {
      await this.openPalette(title);
      await eventually(
        async () => assert.ok((await this.quickPick.labels()).some((text) => text.startsWith(title))),
        2000,
      );
    });
    await this.quickPick.moveTo(title);
  }

  /** Ends the extension host too, so the last key must not wait for its answer. */
  async reload(): Promise<void> {
    const loading = { timeout: loadTimeoutMs };
    await this.moveToCommand('Developer: Reload Window');
    this.host.disconnect();
    await Promise.all([this.page.waitForEvent('load', loading), this.page.keyboard.press('Enter')]);
    await this.panes().first().waitFor(loading);
    await this.host.started();
  }

  /** Presses Tab, or another key, until the focus is on something with this accessible name. */
  async tabTo(name: RegExp, key = 'Tab'): Promise<void> {
    const passed: string[] = [];
    while (passed.length < 20) {
      await this.page.keyboard.press(key);
      passed.push(
        await this.page.evaluate(
          'document.activeElement.getAttribute("aria-label") || document.activeElement.textContent.slice(0, 80)',
        ),
      );
      if (name.test(passed.at(-1) ?? '')) return;
    }
    assert.fail(`${key} does not reach ${name}. It passed: ${JSON.stringify(passed)}`);
  }

  /** Leaves the palette open on a search, to see what it offers. */
  async openPalette(search: string): Promise<void> {
    if (await this.quickPick.isOpen()) await this.quickPick.escape();
    await this.page.keyboard.press('F1');
    await this.quickPick.root.waitFor(attempt);
    await this.quickPick.fill(`>${search}`);
  }

  /** Shows a pane of the sidebar, such as "Branches". */
  async view(title: string, container = 'Switchback'): Promise<Tree> {
    await this.showContainer(container);
    const header = this.page.locator('.pane-header h3.title').getByText(title, { exact: true });
    const tree = await this.expandPane(this.panes().filter({ has: header }));
    await this.viewsLoaded();
    return tree;
  }

  /** A view that comes into sight first shows the rows that it had last, which may be an earlier test's. */
  async viewsLoaded(): Promise<void> {
    await this.host.catchUp();
    await this.host.gitIdle();
    await this.host.catchUp();
  }

  async explorer(): Promise<Tree> {
    await this.showContainer('Explorer');
    return this.expandPane(
      this.panes().filter({ has: this.page.locator('.explorer-folders-view') }),
      this.explorerRoot,
    );
  }

  async sourceControl(): Promise<Tree> {
    await this.showContainer('Source Control');
    const changes = '.scm-view:not(.scm-history-view, .scm-repositories-view)';
    return this.expandPane(this.panes().filter({ has: this.page.locator(changes) }));
  }

  /** Opens a file through the Explorer. With several folders, the path starts with the folder's name. */
  async openFile(file: string): Promise<void> {
    const names = file.split('/');
    await (await this.explorer()).click(names);
    await eventually(async () => assert.equal(await this.activeTab(), names.at(-1)));
    await this.activeEditor().click({ position: { x: 1, y: 1 } });
  }

  tabs(): Promise<string[]> {
    return tabTitles(this.page.locator('.tabs-container .tab'));
  }

  async activeTab(): Promise<string | undefined> {
    return (await tabTitles(this.activeGroup().locator('.tab.active')))[0];
  }

  /** The lines in view in the active editor, or in one side of a diff. */
  async editorLines(side?: 'original' | 'modified'): Promise<string[]> {
    const lines = await this.activeEditor(side)
      .locator('> .view-line')
      .evaluateAll((elements: HTMLElement[]) =>
        elements.map((line) => ({ top: line.offsetTop, text: line.textContent ?? '' })),
      );
    return lines.sort((a, b) => a.top - b.top).map((line) => line.text.replaceAll('\u00a0', ' '));
  }

  /** The menu at the cursor of the active editor. The selection stays as it is. */
  editorContextMenu(): Promise<Menu> {
    return Menu.openBy(this.page, async () => {
      await this.page.keyboard.press('ControlOrMeta+1');
      await this.page.keyboard.press('Shift+F10');
    });
  }

  /** The menu of a tab: the active one unless a title is given. */
  tabContextMenu(title?: string): Promise<Menu> {
    return Menu.openBy(this.page, async () => {
      const wanted = title ?? (await this.activeTab()) ?? '';
      const [index] = choose('tab', wanted, [...(await this.tabs()).entries()], ([, text]) => text);
      await this.page
        .locator('.tabs-container .tab')
        .nth(index)
        .click({ ...attempt, button: 'right' });
    });
  }

  /** Writes `out/screenshots/<name>.png` and returns its path. */
  async screenshot(name: string): Promise<string> {
    const file = path.join(projectRoot, 'out', 'screenshots', `${name.replace(/[^\w.-]+/g, '-').slice(0, 150)}.png`);
    await this.page.screenshot({ path: file });
    return file;
  }

  private async showContainer(title: string): Promise<void> {
    const icon = this.page.locator(`.activitybar .action-item:has(> .action-label[aria-label^="${title}"])`);
    // A click on the container that is showing would hide the sidebar.
    await eventually(async () => {
      if ((await icon.getAttribute('aria-selected', attempt)) !== 'true') await icon.click(attempt);
      await icon.and(this.page.locator('[aria-selected="true"]')).waitFor(attempt);
    });
    await this.page.mouse.move(0, 0);
  }

  private async expandPane(pane: Locator, base: string[] = []): Promise<Tree> {
    await pane.waitFor();
    const collapsed = pane.locator('> .pane-header[aria-expanded="false"]');
    // In a new window a pane may expand by itself before the click.
    await eventually(async () => (await collapsed.isVisible()) && collapsed.locator('h3.title').click(attempt));
    return new Tree(pane, base, () => this.closeNoticeOfForgottenRow());
  }

  private async closeNoticeOfForgottenRow(): Promise<boolean> {
    // A command's first run waits for a trip of its own, and a toast for the next frame.
    await this.host.catchUp();
    await this.host.catchUp();
    await this.page.evaluate('new Promise(requestAnimationFrame)');
    const notice = this.notifications.root.filter({ hasText: 'Choose the row again' });
    if (!(await notice.count())) return false;
    await this.notifications.click('Choose the row again', 'OK');
    await notice.waitFor({ state: 'hidden' });
    return true;
  }

  private panes(): Locator {
    return this.page.locator('.part.sidebar .pane');
  }

  private activeGroup(): Locator {
    return this.page.locator('.editor-group-container.active');
  }

  private activeEditor(side?: string): Locator {
    const scope = side ? this.activeGroup().locator(`.editor.${side}`) : this.activeGroup();
    return scope.locator('.lines-content > .view-lines').last();
  }
}

/** Newer editors draw a file's extension apart from its name. */
async function tabTitles(tabs: Locator): Promise<string[]> {
  const titles = await tabs.evaluateAll((elements) =>
    elements.map((tab) => Array.from(tab.querySelectorAll('.label-name, .label-suffix'), (part) => part.textContent)),
  );
  return titles.map((parts) => tidy(parts.join('')));
}
