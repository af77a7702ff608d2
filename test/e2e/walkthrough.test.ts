import assert from 'node:assert/strict';
import manifest from '../../package.json';
import { diverged } from '../support/checkout';
import { eventually, openWindow } from './support';

describe('the walkthrough', () => {
  it('shows the picture of each step', async () => {
    const window = await openWindow(diverged().root);

    await window.runCommand('Welcome: Open Walkthrough...');
    await window.quickPick.pick('Get Started with Switchback');

    const picture = window.page.locator('.getting-started-media img');
    for (const { id, media } of manifest.contributes.walkthroughs[0].steps) {
      await window.page.locator(`.getting-started-step[data-step-id$="#${id}"] .step-title`).click();
      await eventually(async () => {
        const [address, width] = await picture.evaluate((image) => [image.currentSrc, image.naturalWidth]);
        assert.ok(decodeURIComponent(address).includes(media.image) && width, address);
      });
      await window.screenshot(`walkthrough-${id}`);
    }
  });
});
