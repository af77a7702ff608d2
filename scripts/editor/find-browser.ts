import path from 'node:path';
import { hasApt } from '../support/debian';
import { findOnPath, isExecutable } from '../support/processes';
import { installDebianBrowser } from './debian-browser';

const commands = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const macApplications = ['Chromium', 'Google Chrome', 'Microsoft Edge'].map((name) =>
  path.join('/Applications', `${name}.app`, 'Contents', 'MacOS', name),
);

/** The system's browser, or else one that is unpacked into the cache. */
export async function provideBrowser(): Promise<string> {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !isExecutable(chosen)) throw new Error(`CHROMIUM_PATH is "${chosen}", which is not a program.`);
  const found = chosen || commands.map(findOnPath).find(Boolean) || macApplications.find(isExecutable);
  if (found) return found;
  if (hasApt()) return installDebianBrowser();
  throw new Error('No Chromium, Chrome or Edge was found. Install one, or set CHROMIUM_PATH to its program.');
}
