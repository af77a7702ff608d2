import path from 'node:path';
import { chromium, type BrowserContext } from 'playwright-core';
import { temporaryFolder } from '../support/folders';
import { findOnPath, isExecutable } from '../support/processes';

export interface BrowserOptions {
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

const commands = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const macApplications = ['Chromium', 'Google Chrome', 'Microsoft Edge'].map((name) =>
  path.join('/Applications', `${name}.app`, 'Contents', 'MacOS', name),
);

export function findBrowser(): string {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !isExecutable(chosen)) throw new Error(`CHROMIUM_PATH is "${chosen}", which is not a program.`);
  const found = chosen || commands.map(findOnPath).find(Boolean) || macApplications.find(isExecutable);
  if (found) return found;
  throw new Error(
    'These tests need Chromium, Chrome or Edge. Install one (on Debian: sudo apt-get install chromium), ' +
      'or set CHROMIUM_PATH to its program.',
  );
}

/** A browser that can reach only loopback. It has a profile on disk, whose code cache speeds up later windows. */
export function launchBrowser(options: BrowserOptions = {}): Promise<BrowserContext> {
  return chromium.launchPersistentContext(temporaryFolder('browser'), {
    executablePath: findBrowser(),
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
