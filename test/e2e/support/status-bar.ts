import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';
import { attempt, choose, tidy, type Text } from './text';

export interface StatusItem {
  /** An extension's items start with its id, as in `switchback.switchback.branch`. */
  id: string;
  text: string;
  ariaLabel: string;
  warning: boolean;
}

export class StatusBar {
  readonly root: Locator;

  constructor(page: Page) {
    this.root = page.locator('.part.statusbar');
  }

  async items(): Promise<StatusItem[]> {
    const items = await this.root.locator('.statusbar-item:visible').evaluateAll((elements) =>
      elements.map((item) => ({
        id: item.id,
        text: item.textContent ?? '',
        ariaLabel: item.getAttribute('aria-label') ?? '',
        warning: item.classList.contains('warning-kind'),
      })),
    );
    return items.map((item) => ({ ...item, text: tidy(item.text) }));
  }

  /** Built-in Git shows the branch too: `idPrefix` tells its item (`status.scm`) from ours (`switchback`). */
  waitFor(text: Text, idPrefix = ''): Promise<StatusItem> {
    return eventually(() => this.find(text, idPrefix));
  }

  async click(text: Text, idPrefix = ''): Promise<void> {
    await eventually(async () => {
      const { id } = await this.find(text, idPrefix);
      await this.root.locator(`[id="${id}"] .statusbar-item-label`).click(attempt);
    });
  }

  private async find(text: Text, idPrefix: string): Promise<StatusItem> {
    const items = (await this.items()).filter((item) => item.id.startsWith(idPrefix));
    return choose('status bar item', text, items, nameOf);
  }
}

/** Our item leaves the branch to its label, where it is the first sentence. */
function nameOf({ id, text, ariaLabel }: StatusItem): string {
  return id === 'switchback.switchback.branch' ? tidy(ariaLabel.split('. ')[0] ?? '') : text || ariaLabel;
}
