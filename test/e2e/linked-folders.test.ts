import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Checkout } from '../support/checkout';
import { newFolder } from '../support/repository';
import { eventually, openOwnWindow } from './support';

// Only newer editors leave these rules to the extension, so all of this is in the tour.
describe('a folder below the root, opened through a link', () => {
  let repo: Checkout;

  function openLink(openRepositoryInParentFolders) {
    repo = Checkout.init().commit({ 'app/f': 'one' }, 'First').commit({ 'app/f': 'two' });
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
    await delay(1000);
    await window.host.gitIdle();
    assert.deepEqual(await branches.labels(), []);
  }

  it('leaves its repository closed when parent folders are never opened @tour', async () => {
    await staysClosed(await openLink('never'));
  });

  it('asks before it opens the repository @tour', async () => {
    const window = await openLink('prompt');
    await window.notifications.waitFor(/parent folder/);
    await staysClosed(window);
    await window.screenshot('linked-folder');
    await window.notifications.click(/parent folder/, 'Yes');
    // There the question is the built-in Git's own, and leads to a list.
    if (await window.host.evaluate(({ version }) => version.startsWith('1.100.')))
      await window.quickPick.pick(repo.root);
    await (await window.view('Branches')).row(['Local', 'main']);
  });

  it('is restored in, and not reopened once the user has closed its repository @tour', async () => {
    const window = await openLink('always');
    await (await window.view('Branches')).row(['Local', 'main']);
    await (await (await window.explorer()).contextMenu(['f'])).choose('Restore from Commit…');
    await window.quickPick.pick('First');
    await eventually(() => assert.equal(repo.read('app/f'), 'one'));

    await window.runCommand('Git: Close Repository');
    await staysClosed(window);
    await window.reload();
    await staysClosed(window);
  });
});
