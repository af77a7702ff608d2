import assert from 'node:assert/strict';
import { withSubmodule } from '../support/checkout';
import { eventually, openWindow } from './support';

describe('a submodule', () => {
  it('that a switch left behind is offered an update', async () => {
    const repo = withSubmodule();
    const window = await openWindow(repo.root, {
      settings: { 'git.detectSubmodules': false, 'git.autoRepositoryDetection': false },
    });

    await (await window.view('Branches')).click(['Local', 'topic']);
    await window.notifications.click(/submodule sub is not at the commit/, 'Update Submodules');

    await eventually(() => assert.equal(repo.read('sub/s'), 'two\n'));
  });
});
