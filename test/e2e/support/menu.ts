import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';
import { attempt, choose, tidy, type Text } from './text';

/** A context menu that is open. */
export class Menu {
  readonly root: Locator;

  private constructor(private readonly page: Page) {
    this.root = page.locator('.monaco-menu:visible');
  }

  /** Repeats the click until a menu appears. */
  static async openBy(page: Page, click: () => Promise<void>): Promise<Menu> {
    const menu = new Menu(page);
    await eventually(async () => {
      await click();
      await menu.root.first().waitFor(attempt);
    });
    return menu;
  }

  /** The entries of the menu, or of the submenu at this path. */
  async labels(...submenus: Text[]): Promise<string[]> {
    await this.openSubmenus(submenus);
    return this.labelsAt(submenus.length);
  }

  /** Runs an entry: `choose('Copy')`, or `choose('Share', 'Copy Link')` in a submenu. */
  async choose(...path: [...Text[], Text]): Promise<void> {
    const submenus = path.slice(0, -1);
    await this.openSubmenus(submenus);
    const entry = await this.entry(submenus.length, path.at(-1) as Text);
    // A menu ignores the mouse in its first moments.
    await eventually(async () => {
      if ((await this.root.count()) > 0) await entry.click(attempt);
      await this.root.first().waitFor({ state: 'hidden', timeout: 500 });
    });
  }

  async close(): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.root.first().waitFor({ state: 'hidden', timeout: 500 });
    });
  }

  private async openSubmenus(path: Text[]): Promise<void> {
    for (const [depth, label] of path.entries()) {
      const entry = await this.entry(depth, label);
      await eventually(async () => {
        await entry.click(attempt);
        await entry.locator('..').locator('.monaco-menu').first().waitFor({ timeout: 1000 });
      });
    }
  }

  private async entry(depth: number, label: Text): Promise<Locator> {
    const [index] = choose('menu entry', label, [...(await this.labelsAt(depth)).entries()], ([, text]) => text);
    return this.entriesAt(depth).nth(index);
  }

  private async labelsAt(depth: number): Promise<string[]> {
    return (await this.entriesAt(depth).locator('.action-label').allTextContents()).map(tidy);
  }

  private entriesAt(depth: number): Locator {
    return this.root.nth(depth).locator('> .monaco-action-bar > ul > li > .action-menu-item');
  }
}
