import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Checkout, diverged } from '../support/checkout';
import { newFolder } from '../support/repository';
import { eventually, openOwnWindow, openWindow } from './support';

describe('a folder below the root, opened through a link', () => {
  function openLink(openRepositoryInParentFolders) {
    const repo = Checkout.init().commit({ 'app/f': 'one' });
    const link = path.join(newFolder(), 'shortcut');
    fs.symlinkSync(repo.path('app'), link, 'junction');
    return openOwnWindow(link, {
      settings: { 'git.openRepositoryInParentFolders': openRepositoryInParentFolders },
      waitForGit: false,
    });
  }

  async function staysClosed(window) {
    const branches = await window.view('Branches');
    await eventually(async () => assert.match(await branches.message(), /No git repository is open/));
    // Nothing marks the moment at which a repository has not been opened.
    await delay(2000);
    assert.deepEqual(await branches.labels(), []);
  }

  it('leaves its repository closed when parent folders are never opened', async () => {
    await staysClosed(await openLink('never'));
  });

  it('asks before it opens the repository', async () => {
    const window = await openLink('prompt');
    await window.notifications.waitFor(/parent folder/);
    await staysClosed(window);
    await window.screenshot('linked-folder');
    await window.notifications.click(/parent folder/, 'Yes');
    await (await window.view('Branches')).row(['Local', 'main']);
  });

  it('does not reopen a repository that the user has closed', async () => {
    const window = await openLink('always');
    await (await window.view('Branches')).row(['Local', 'main']);
    await window.runCommand('Git: Close Repository');
    await staysClosed(window);
    await Promise.all([window.page.waitForEvent('load'), window.runCommand('Developer: Reload Window')]);
    await window.page.locator('.part.sidebar .pane').first().waitFor({ timeout: 60_000 });
    await staysClosed(window);
  });
});

describe('the Conflicts view', () => {
  it('follows a terminal while the built-in Git does not refresh', async () => {
    const repo = diverged().commit({ g: 'main\n' });
    repo.git('switch', 'topic');
    repo.commit({ g: 'topic\n' }).git('switch', 'main');
    const window = await openWindow(repo.root, { settings: { 'git.autorefresh': false } });
    await (await window.view('Branches')).row(['Local', 'main']);

    repo.conflict('merge', 'topic');
    const conflicts = await window.view('Conflicts');
    await eventually(async () => assert.deepEqual(await conflicts.labels(), ['f', 'g']));
    repo.git('add', 'g');
    await eventually(async () => assert.deepEqual(await conflicts.labels(), ['f']));
    repo.git('merge', '--abort');
    await conflicts.root.waitFor({ state: 'hidden' });
  });
});
