import { chromium, type BrowserContext } from 'playwright-core';
import { temporaryFolder } from '../support/folders';
import { provideBrowser } from './find-browser';

export interface BrowserOptions {
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

/** A browser that can reach only loopback. It has a profile on disk, whose code cache speeds up later windows. */
export async function launchBrowser(options: BrowserOptions = {}): Promise<BrowserContext> {
  return chromium.launchPersistentContext(temporaryFolder('browser'), {
    executablePath: await provideBrowser(),
    headless: !process.env.SWITCHBACK_HEADED,
    viewport: options.viewport ?? { width: 1280, height: 800 },
    deviceScaleFactor: options.deviceScaleFactor,
    locale: 'en-US',
    args: [
      // Without a graphics card, emulating one costs more than all the drawing.
      '--disable-gpu',
      '--disable-background-networking',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
