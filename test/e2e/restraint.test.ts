import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { diverged } from '../support/checkout';
import { eventually, openWindow } from './support';
import { sharedEditor, watchCommands } from './support/hooks';

/** Longer than the built-in Git's delay before a status, and ours after it. */
const SETTLE = 3000;

describe('the work that the extension does', () => {
  it('is none when a file is saved, and one refresh for a burst of new refs', async () => {
    const repo = diverged();
    const window = await openWindow(repo.root);
    await window.openFile('f');
    const branches = await window.view('Branches');
    await branches.row(['Local', 'topic']);
    await delay(SETTLE);
    const log = watchCommands();

    await window.page.keyboard.press('ControlOrMeta+1');
    await window.page.keyboard.type('saved ');
    await window.page.keyboard.press('ControlOrMeta+S');
    await window.statusBar.waitFor('main*');
    await delay(SETTLE);
    assert.deepEqual(log.since(), []);

    repo.feed(
      Array.from({ length: 15 }, (_, at) => `create refs/heads/burst-${at} main\n`).join(''),
      'update-ref',
      '--stdin',
    );
    await branches.row(['Local', 'burst-9']);
    await delay(SETTLE);
    await eventually(() =>
      assert.equal(log.since().filter((command) => command.includes('refs/heads/ refs/remotes/')).length, 1),
    );
    assert.ok(log.since().length < 12, log.since().join('\n'));
  });

  it('ends with the window, also while a notification is unanswered', async () => {
    const repo = diverged().write({ f: 'edited\n' });
    const window = await openWindow(repo.root);
    await window.openFile('f');
    await window.runCommand('Switchback: Discard Changes (Undoable)');
    await window.quickPick.pick(/Overwrite and restore/);
    await window.notifications.waitFor(/Restored/);
    const host = sharedEditor().hostProcessId();
    const probe = () => process.kill(host, 0);
    assert.doesNotThrow(probe);

    await sharedEditor().closeWindow();

    await eventually(() => assert.throws(probe, { code: 'ESRCH' }));
  });

  it('never offers a branch that was deleted while the picker was closed', async () => {
    const repo = diverged().branchWith('doomed', {});
    const window = await openWindow(repo.root);
    await window.openPalette('Switchback: Switch Branch');
    await window.quickPick.row(/Switch Branch/);

    repo.git('branch', '--move', 'doomed', 'renamed');
    await window.quickPick.accept();

    await eventually(async () =>
      assert.deepEqual(await window.quickPick.labels(), ['topic', 'main', 'renamed', 'Create Branch…']),
    );
  });

  it('shows a folder of many refs a page at a time', async () => {
    const repo = diverged();
    repo.feed(
      Array.from({ length: 210 }, (_, at) => `create refs/tags/t${at} main\n`).join(''),
      'update-ref',
      '--stdin',
    );
    const window = await openWindow(repo.root);
    const branches = await window.view('Branches');

    await branches.click(['Tags']);
    await branches.row('t209');
    await window.page.keyboard.press('End');
    assert.equal((await branches.row('Show More')).description, '10 not shown');
    await branches.click('Show More');

    await eventually(async () => {
      await window.page.keyboard.press('End');
      assert.equal((await branches.labels()).at(-1), 't0');
    });
  });
});
