import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';
import { choose, tidy, type Text } from './text';

/** A context menu that is open. */
export class Menu {
  readonly root: Locator;
  afterChoice?: (path: [...Text[], Text]) => Promise<void>;

  private constructor(private readonly page: Page) {
    this.root = page.locator('.monaco-menu:visible');
  }

  static async openBy(page: Page, click: () => Promise<void>): Promise<Menu> {
    const menu = new Menu(page);
    await eventually(click);
    await menu.waitUntilReady(0);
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
    await entry.click();
    await this.root.first().waitFor({ state: 'hidden' });
    await this.afterChoice?.(path);
  }

  async close(): Promise<void> {
    for (let depth = await this.root.count(); depth > 0; depth--) await this.page.keyboard.press('Escape');
    await this.root.first().waitFor({ state: 'hidden' });
  }

  private async openSubmenus(path: Text[]): Promise<void> {
    for (const [depth, label] of path.entries()) {
      await (await this.entry(depth, label)).click();
      await this.waitUntilReady(depth + 1);
    }
  }

  /** A menu ignores the mouse for 100 ms. A timer in the page ends after that one however busy the machine is. */
  private async waitUntilReady(depth: number): Promise<void> {
    await this.root.nth(depth).waitFor();
    await this.page.evaluate('new Promise((resolve) => setTimeout(resolve, 110))');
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
