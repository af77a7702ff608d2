import assert from 'node:assert/strict';
import { diverged } from '../support/checkout';
import { eventually, openWindow } from './support';

describe('the walkthrough', () => {
  it('opens, with its picture', async () => {
    const window = await openWindow(diverged().root);

    await window.runCommand('Welcome: Open Walkthrough...');
    await window.quickPick.pick('Get Started with Switchback');

    const picture = window.page.locator('.getting-started-media img');
    await eventually(async () => assert.ok(await picture.evaluate((image) => image.naturalWidth)));
    await window.screenshot('walkthrough');
  });
});
