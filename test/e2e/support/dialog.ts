import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';
import { buttonLabels, choose, clickButton, tidy, type Text } from './text';

export interface DialogContent {
  message: string;
  /** With its line breaks. */
  detail: string;
  /** From left to right. */
  buttons: string[];
  /** The button that Enter would press. */
  focused: string | undefined;
}

/** A modal dialog. */
export class Dialog {
  readonly root: Locator;

  constructor(page: Page) {
    this.root = page.locator('.monaco-dialog-box');
  }

  /** Waits for a dialog, with this text in its message or detail if given, and reads it. */
  waitFor(text: Text = ''): Promise<DialogContent> {
    return eventually(async () => {
      await this.root.waitFor();
      const [message = ''] = await this.root.locator('.dialog-message').allInnerTexts();
      const [detail = ''] = await this.root.locator('.dialog-message-detail').allInnerTexts();
      choose('dialog', text, [message, detail].map(tidy), String);
      const buttons = await buttonLabels(this.buttons());
      const [focused] = await buttonLabels(this.root.locator('.monaco-button:focus'));
      // A dialog without a detail draws its message in the detail's place.
      return { message: tidy(message || detail), detail: message ? detail : '', buttons, focused };
    });
  }

  isOpen(): Promise<boolean> {
    return this.root.isVisible();
  }

  async click(button: Text): Promise<void> {
    await eventually(() => clickButton(this.buttons(), button));
  }

  private buttons(): Locator {
    return this.root.locator('.dialog-buttons .monaco-button');
  }
}
