import assert from 'node:assert/strict';
import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';
import type { Host } from './host';
import { findRow, locateRow, readRows, type Row } from './rows';
import { attempt, buttonLabels, choose, clickButton, tidy, type Text } from './text';

/** The widget that shows both quick picks and input boxes. */
export class QuickInput {
  readonly root: Locator;
  private readonly input: Locator;
  private readonly list: Locator;

  constructor(
    private readonly page: Page,
    private readonly host: Host,
  ) {
    this.root = page.locator('.quick-input-widget:visible');
    this.input = this.root.locator('.quick-input-box input');
    this.list = this.root.locator('.quick-input-list:visible');
  }

  /** Waits for one with this title, placeholder or prompt. */
  async waitFor(text: Text): Promise<void> {
    await eventually(async () => {
      choose('quick input', text, [await this.title(), await this.placeholder(), await this.message()], String);
    });
  }

  async waitUntilClosed(): Promise<void> {
    await this.root.waitFor({ state: 'hidden' });
  }

  isOpen(): Promise<boolean> {
    return this.root.isVisible();
  }

  title(): Promise<string> {
    return this.textOf('.quick-input-title');
  }

  async placeholder(): Promise<string> {
    return (await this.input.getAttribute('placeholder')) ?? '';
  }

  /** An input box's prompt, or the validation message that replaces it. */
  message(): Promise<string> {
    return this.textOf('.quick-input-message');
  }

  /** The title and the second lines of rows, where the widget cuts them off. */
  clippedTexts(): Promise<string[]> {
    return this.root
      .locator('.quick-input-title, .quick-input-list-label-meta .monaco-icon-label-container')
      .evaluateAll((elements) =>
        elements
          .filter((each) => each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 2)
          .map((each) => each.textContent ?? ''),
      );
  }

  value(): Promise<string> {
    return this.input.inputValue();
  }

  /** Replaces the text, and pauses as long as a picker waits for the next key. */
  async type(text: string): Promise<void> {
    await this.fill(text);
    await this.host.pauseTyping();
  }

  async fill(text: string): Promise<void> {
    await this.input.fill(text);
  }

  rows(): Promise<Row[]> {
    return readRows(this.list);
  }

  async labels(): Promise<string[]> {
    return (await this.rows()).map((row) => row.label);
  }

  /** Waits for a row in view. */
  row(text: Text): Promise<Row> {
    return eventually(async () => findRow(await this.rows(), text));
  }

  /** Moves to a row with the arrow keys, without accepting it. New rows would undo a key that crosses them. */
  async moveTo(text: Text): Promise<void> {
    await eventually(() => this.locate(text));
    await eventually(async () => {
      const rows = await this.rows();
      const target = findRow(rows, text);
      if (target.focused) return;
      const current = rows.find((row) => row.focused)?.index ?? -1;
      await this.page.keyboard.press(current < target.index ? 'ArrowDown' : 'ArrowUp');
      assert.fail(`The focus did not reach ${String(text)}.`);
    });
  }

  async pick(text: Text): Promise<void> {
    await eventually(async () => (await this.locate(text)).locator('.label-name').first().click(attempt));
    await this.host.catchUp();
  }

  async tick(text: Text, checked = true): Promise<void> {
    if ((await this.row(text)).checked === checked) return;
    await eventually(async () => (await this.locate(text)).locator('input, .monaco-checkbox').click(attempt));
    await eventually(async () => assert.equal(findRow(await this.rows(), text).checked, checked));
  }

  buttons(): Promise<string[]> {
    return buttonLabels(this.titleButtons());
  }

  /** Clicks a button in the title or beside the text, such as Back or OK. */
  async clickButton(label: Text): Promise<void> {
    await eventually(() => clickButton(this.titleButtons(), label));
    await this.host.catchUp();
  }

  async clickRowButton(text: Text, label: Text): Promise<void> {
    await eventually(async () => {
      const row = await this.locate(text);
      await row.hover(attempt);
      await clickButton(row.locator('.action-label'), label);
    });
  }

  async accept(): Promise<void> {
    await this.input.press('Enter');
    await this.host.catchUp();
  }

  async escape(): Promise<void> {
    await this.input.press('Escape');
  }

  private titleButtons(): Locator {
    return this.root
      .locator('.quick-input-titlebar, .quick-input-header')
      .locator('.action-label:visible, .monaco-button:visible, .monaco-custom-toggle:visible:not(.monaco-checkbox)');
  }

  /** A loading picker may move its rows, so that a click would land on another one. */
  private async locate(text: Text): Promise<Locator> {
    findRow(await this.rows(), text);
    await this.host.pickerLoaded();
    return locateRow(this.list, findRow(await this.rows(), text));
  }

  private async textOf(selector: string): Promise<string> {
    return tidy((await this.root.locator(`${selector}:visible`).allTextContents()).join(' '));
  }
}
