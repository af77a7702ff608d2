import assert from 'node:assert/strict';
import { Checkout } from '../support/checkout';
import { eventually, openOwnWindow, openWindow } from './support';

describe('the installed package', () => {
  it('shows the branches of a repository in a clean profile @tour', async () => {
    const repo = Checkout.init().commit();
    repo.git('branch', '--move', 'trunk');

    const window = await openOwnWindow(repo.root);
    const branches = await window.view('Branches');

    assert.equal((await branches.row(['Local', 'trunk'])).label, 'trunk');
  });

  it('has a page for users, with nothing on it that cannot load', async () => {
    const window = await openWindow(Checkout.init().commit().root);

    await window.host.evaluate(({ commands }) => commands.executeCommand('extension.open', 'switchback.switchback'));
    const page = await eventually(async () => {
      for (const frame of window.page.frames()) if (await frame.getByText('What to do when').count()) return frame;
      throw new Error('The page has not loaded.');
    });
    await window.screenshot('extension-page');

    assert.equal(await page.locator('img, a[href]:not([href="#"])').count(), 0);
    assert.doesNotMatch(await page.locator('body').innerText(), /npm/);
  });
});
