import assert from 'node:assert/strict';
import { diverged, restoredThenSwitched } from '../support/checkout';
import { eventually, openWindow } from './support';

/** The window stands still during the command, so it clicks before it has heard of it. */
async function clickAcross({ page, host }, selector, ...command) {
  const session = await page.context().newCDPSession(page);
  await session.send('Debugger.enable');
  const paused = new Promise((resolve) => session.once('Debugger.paused', resolve));
  const clicked = page.evaluate(`debugger; document.querySelector('${selector}').click()`);
  await paused;
  await host.evaluate(({ commands }, [id, ...args]) => commands.executeCommand(id, ...args), command);
  await host.gitIdle();
  await session.detach();
  await clicked;
}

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

  it('does not undo another operation for a click that crosses its redraw', async () => {
    const repo = await restoredThenSwitched();
    const window = await openWindow(repo.root);
    const history = await window.view('History');
    // A command's first run waits for the host, and by then the rows are back.
    await history.clickInlineAction('Switched to topic', 'Undo This');
    await history.clickInlineAction('Switched to topic', 'Redo This');
    await window.statusBar.waitFor(/Redone/);
    await window.viewsLoaded();
    await history.inlineActions('Restored same');

    await clickAcross(
      window,
      '[aria-label*="Restored same"] [aria-label="Undo This"]',
      '_switchback.history.filter',
      'same',
    );

    // An earlier redraw that the window has yet to answer holds this one back, and then the click finds its row.
    await eventually(async () => {
      const isRefused = /nothing was done/.test((await window.notifications.messages()).join());
      assert.deepEqual([repo.read('same'), repo.branch], [isRefused ? 'same\n' : 'precious\n', 'topic']);
    });
    await window.host.execute('switchback.showWholeHistory');
  });
});

describe('a file in Source Control', () => {
  async function menuAcrossRefresh(kind) {
    const repo = diverged().write({ f: 'edit\n', u: 'new\n' });
    const window = await openWindow(repo.root);
    const changes = await window.sourceControl();
    const menu = await changes[kind]([/^Changes/, /^u$/]);
    repo.write({ later: 'new\n' });
    await window.host.execute('git.refresh');
    await changes.row(/^later$/);
    await menu.choose('Park Changes');
    return { repo, window };
  }

  it('does not stand for all files when Git has refreshed under its menu', async () => {
    const { repo, window } = await menuAcrossRefresh('oneTimeMenu');

    await window.notifications.waitFor(/nothing was done/);
    await window.screenshot('forgotten-row');
    assert.equal(repo.status, ' M f\n?? later\n?? u');
  });

  it('can then be chosen again', async () => {
    const { repo } = await menuAcrossRefresh('contextMenu');

    await eventually(() => assert.equal(repo.status, ' M f\n?? later'));
  });
});

describe('an item of the status bar', () => {
  it('takes a click that crosses a refresh', async () => {
    const window = await openWindow(diverged().root);
    const { id } = await window.statusBar.waitFor(/main/, 'switchback');

    await clickAcross(window, `[id="${id}"] .statusbar-item-label`, 'switchback.refresh');

    await window.quickPick.waitFor('Switch Branch');
  });
});
