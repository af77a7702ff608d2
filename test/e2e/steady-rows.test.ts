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
