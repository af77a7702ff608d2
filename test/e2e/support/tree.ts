import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import type { Locator } from 'playwright-core';
import { eventually } from './eventually';
import { Menu } from './menu';
import { findRow, locateRow, readRows, type Row } from './rows';
import { attempt, buttonLabels, clickButton, tidy, type Text } from './text';

/** A row's text, or the way to it, such as `['Local', 'feature', 'search']`, which is expanded as needed. */
export type RowPath = Text | Text[];

/** The Branches view takes two clicks within 600 ms for a double click. A busy host can hear of the first one late. */
const betweenClicks = { ms: 800, unlessAfterMs: 5000 };
let lastClick = 0;

/** A pane of the sidebar that holds a tree. */
export class Tree {
  /**
   * Every path starts below the row at `base`. No test can keep a redraw from crossing its click, so a row is chosen a
   * second time if Switchback asks for that, and only then.
   */
  constructor(
    readonly root: Locator,
    private readonly base: Text[] = [],
    private readonly isAskedAgain?: () => Promise<boolean>,
  ) {}

  rows(): Promise<Row[]> {
    return readRows(this.root);
  }

  async labels(): Promise<string[]> {
    return (await this.rows()).map((row) => row.label);
  }

  /** Waits for a row in view. */
  row(path: RowPath): Promise<Row> {
    return eventually(() => this.find(path));
  }

  /** Expands a row and reads its children. They may arrive late, so assert on them inside `eventually`. */
  async children(path: RowPath): Promise<Row[]> {
    await this.expand(path);
    return childrenOf(await this.row(path), await this.rows());
  }

  /** The welcome view or message, shown in place of rows or above them. */
  async message(): Promise<string> {
    const parts = this.root.locator('.welcome-view-content:visible, .message:visible');
    return tidy((await parts.allInnerTexts()).join(' '));
  }

  async click(path: RowPath): Promise<void> {
    if (Date.now() - lastClick < betweenClicks.unlessAfterMs) await delay(betweenClicks.ms);
    await eventually(async () => this.labelOf(await this.find(path)).click(attempt));
    lastClick = Date.now();
  }

  async expand(path: RowPath): Promise<void> {
    await eventually(async () => this.expandRow(await this.find(path)));
  }

  /** Selects these rows and no others, by Ctrl+click, which does not run a row's command. */
  async select(...paths: RowPath[]): Promise<void> {
    for (const path of paths) await this.row(path);
    await eventually(async () => {
      const wanted = new Set<number>();
      for (const path of paths) wanted.add((await this.find(path)).index);
      const wrong = (await this.rows()).find((row) => row.selected !== wanted.has(row.index));
      if (!wrong) return;
      await this.labelOf(wrong).click({ ...attempt, modifiers: ['ControlOrMeta'] });
      assert.fail(`The selection of ${wrong.label} did not change.`);
    });
  }

  /** Right-clicks a row. Several rows are selected first. */
  async contextMenu(path: RowPath, ...others: RowPath[]): Promise<Menu> {
    const menu = await this.oneTimeMenu(path, ...others);
    menu.afterChoice = async (choice) => {
      if (await this.isAskedAgain?.()) await (await this.oneTimeMenu(path, ...others)).choose(...choice);
    };
    return menu;
  }

  /** As `contextMenu`, but its choice is never repeated. */
  async oneTimeMenu(path: RowPath, ...others: RowPath[]): Promise<Menu> {
    if (others.length > 0) await this.select(path, ...others);
    return eventually(async () => {
      let wanted: Row | undefined;
      const menu = await Menu.openBy(this.root.page(), async () => {
        wanted = await this.find(path);
        await this.labelOf(wanted).click({ ...attempt, button: 'right' });
      });
      // A redraw can give the element to another row between finding and clicking it.
      const other = (await this.rows()).find((row) => row.focused && row.label !== wanted?.label);
      if (!other) return menu;
      await menu.close();
      assert.fail(`The menu opened on ${other.label}.`);
    });
  }

  inlineActions(path: RowPath): Promise<string[]> {
    return eventually(async () => buttonLabels(await this.revealActions(path)));
  }

  async clickInlineAction(path: RowPath, label: Text): Promise<void> {
    const click = () => eventually(async () => clickButton(await this.revealActions(path), label));
    await click();
    if (await this.isAskedAgain?.()) await click();
  }

  /** Clicks a button in the pane's title or its welcome view. */
  async clickButton(label: Text): Promise<void> {
    // A pane that is alone in the sidebar has its buttons in the sidebar's title.
    const merged = this.root.page().locator('.part.sidebar:has(.merged-header) .title-actions .action-label');
    const own = this.root.locator('.pane-header .action-label, .welcome-view-content .monaco-button');
    await eventually(async () => {
      await this.root.hover(attempt);
      await clickButton(own.or(merged).filter({ visible: true }), label);
    });
  }

  /** Opens the "…" menu in the pane's title. */
  titleMenu(): Promise<Menu> {
    return Menu.openBy(this.root.page(), async () => {
      await this.root.hover(attempt);
      await clickButton(this.root.locator('.pane-header .action-label:visible'), 'More Actions');
    });
  }

  private async find(path: RowPath): Promise<Row> {
    const [first = '', ...rest] = [...this.base, path].flat();
    let row = findRow(await this.rows(), first);
    for (const text of rest) {
      await this.expandRow(row);
      row = findRow(childrenOf(row, await this.rows()), text);
    }
    return row;
  }

  private async expandRow(row: Row): Promise<void> {
    assert.notEqual(row.expanded, undefined, `${row.label} has no children.`);
    if (row.expanded) return;
    const element = locateRow(this.root, row);
    await element.locator('.monaco-tl-twistie').click(attempt);
    await element.and(this.root.locator('[aria-expanded="true"]')).waitFor(attempt);
  }

  private labelOf(row: Row): Locator {
    return locateRow(this.root, row).locator('.label-name, .resource-group .name').first();
  }

  private async revealActions(path: RowPath): Promise<Locator> {
    const row = locateRow(this.root, await this.find(path));
    await row.hover(attempt);
    return row.locator('.actions .action-label:visible');
  }
}

function childrenOf(parent: Row, rows: Row[]): Row[] {
  const below = rows.filter((row) => row.index > parent.index);
  const end = below.findIndex((row) => row.level <= parent.level);
  return below.slice(0, end < 0 ? undefined : end).filter((row) => row.level === parent.level + 1);
}
