import assert from 'node:assert/strict';
import { diverged } from '../support/checkout';
import { eventually, openWindow } from './support';

describe('a row of a view', () => {
  it('is not redrawn for a change elsewhere, and takes a click after its group was', async () => {
    const repo = diverged();
    repo.git('tag', 'v1');
    const window = await openWindow(repo.root);
    const branches = await window.view('Branches');
    await branches.row(['Tags', 'v1']);
    // The editor makes a row's buttons anew each time that it draws the row.
    const button = await branches.root
      .locator('.monaco-list-rows > .monaco-list-row[aria-label^="topic"] .actions .action-item')
      .last()
      .elementHandle();
    const isKept = () => button.evaluate((element) => element.isConnected);

    repo.git('tag', 'v2');
    await branches.row(['Tags', 'v2']);
    assert.equal(await isKept(), true);

    repo.git('branch', 'another');
    await branches.row(['Local', 'another']);
    await eventually(async () => assert.equal(await isKept(), false));
    await branches.click(['Local', 'topic']);
    await eventually(() => assert.equal(repo.branch, 'topic'));
  });
});

describe('an item of the status bar', () => {
  it('takes a click that crosses a refresh', async () => {
    const { page, host, statusBar, quickPick } = await openWindow(diverged().root);
    const { id } = await statusBar.waitFor(/main/, 'switchback');
    // The window stands still, so it clicks before it has heard of the refresh.
    const session = await page.context().newCDPSession(page);
    await session.send('Debugger.enable');
    const paused = new Promise((resolve) => session.once('Debugger.paused', resolve));
    const clicked = page.evaluate(`debugger; document.querySelector('[id="${id}"] .statusbar-item-label').click()`);
    await paused;
    await host.execute('switchback.refresh');
    await host.gitIdle();
    await session.detach();
    await clicked;
    await quickPick.waitFor('Switch Branch');
  });
});
