import assert from 'node:assert/strict';
import { Checkout } from '../support/checkout';
import { openOwnWindow } from './support';

describe('the installed package', () => {
  it('shows the branches of a repository in a clean profile @tour', async () => {
    const repo = Checkout.init().commit();
    repo.git('branch', '--move', 'trunk');

    const window = await openOwnWindow(repo.root);
    const branches = await window.view('Branches');

    assert.equal((await branches.row(['Local', 'trunk'])).label, 'trunk');
  });
});
