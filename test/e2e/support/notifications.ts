import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';
import { buttonLabels, choose, clickButton, tidy, type Text } from './text';

/** The toasts in the corner of the window. */
export class Notifications {
  readonly root: Locator;

  constructor(page: Page) {
    this.root = page.locator('.notifications-toasts .notification-list-item:visible');
  }

  async messages(): Promise<string[]> {
    return (await this.root.locator('.notification-list-item-message').allTextContents()).map(tidy);
  }

  waitFor(text: Text): Promise<{ message: string; buttons: string[] }> {
    return eventually(async () => {
      const message = await this.find(text);
      return { message, buttons: await buttonLabels(this.buttonsOf(message)) };
    });
  }

  async click(text: Text, button: Text): Promise<void> {
    await eventually(async () => clickButton(this.buttonsOf(await this.find(text)), button));
  }

  private async find(text: Text): Promise<string> {
    return choose('notification', text, await this.messages(), String);
  }

  private buttonsOf(message: string): Locator {
    return this.root.filter({ hasText: message }).first().locator('.monaco-button');
  }
}
