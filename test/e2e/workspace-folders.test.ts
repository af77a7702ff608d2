import assert from 'node:assert/strict';
import { Checkout, diverged } from '../support/checkout';
import { newFolder } from '../support/repository';
import { eventually, openWindow } from './support';

describe('the workspace', () => {
  it('keeps several repositories apart', async () => {
    const [first, second] = [diverged(), diverged().clone()];
    second.git('branch', 'topic', 'origin/topic');
    const window = await openWindow([first.root, second.root]);

    await (await window.view('Branches')).click(['clone', 'Local', 'topic']);
    await eventually(() => assert.deepEqual([first.branch, second.branch], ['main', 'topic']));
    await window.runCommand('Switchback: Switch Branch…');
    await window.quickPick.waitFor('Choose a repository');
    await window.screenshot('several-repositories');
    await window.quickPick.pick('repo');
    await window.quickPick.waitFor('Switch Branch');
    await window.quickPick.pick('topic');
    await eventually(() => assert.equal(first.branch, 'topic'));
  });

  it('says when it has no repository', async () => {
    const message = /No git repository is open/;
    const window = await openWindow(newFolder(), { waitForGit: false });
    const branches = await window.view('Branches');

    await eventually(async () => assert.match(await branches.message(), message));
    await window.runCommand('Switchback: Switch Branch…');
    await window.notifications.waitFor(message);
  });

  it('explains that there are no commits to restore from', async () => {
    const window = await openWindow(Checkout.init().write({ f: '' }).root);

    await (await (await window.explorer()).contextMenu(['f'])).choose('Restore from Commit…');

    assert.match((await window.notifications.waitFor(/no commits yet/)).message, /Make the first commit/);
  });
});
