import { downloadAndUnzipVSCode } from '@vscode/test-electron';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../editor/browser';
import { writeUserSettings } from '../editor/profile';
import { chosenRelease } from '../editor/releases';
import { startServer } from '../editor/server';
import { cacheFolder, temporaryFolder } from '../support/folders';
import { execute } from '../support/processes';

export interface Launch {
  extension: string;
  /** The module whose `run()` the extension host calls. */
  entry: string;
  folder: string;
  env: NodeJS.ProcessEnv;
  /** Appears when the tests have ended. */
  tallyFile: string;
}

const suiteTimeoutMs = 10 * 60 * 1000;
const desktopFlags = [
  '--no-sandbox',
  '--disable-gpu-sandbox',
  '--disable-updates',
  '--disable-workspace-trust',
  '--skip-welcome',
  '--skip-release-notes',
  // The tests' home folder has no keychain, which macOS would ask about.
  '--use-inmemory-secretstorage',
];

export async function launchDesktop({ extension, entry, folder, env, tallyFile }: Launch): Promise<void> {
  const profile = temporaryFolder('profile');
  writeUserSettings(profile);
  const code = await downloadAndUnzipVSCode({
    version: chosenRelease().version,
    cachePath: path.join(cacheFolder(), 'desktop'),
  });
  const args = [
    folder,
    `--extensionDevelopmentPath=${extension}`,
    `--extensionTestsPath=${entry}`,
    `--user-data-dir=${profile}`,
    `--extensions-dir=${path.join(profile, 'extensions')}`,
    ...desktopFlags,
  ];
  // Not the library's runTests, which on Windows hands the arguments to a shell unquoted.
  await execute(code, args, { env: { ...env, ELECTRON_RUN_AS_NODE: undefined } }).catch((error: unknown) => {
    const testsRan = existsSync(tallyFile);
    if (!testsRan) throw error;
  });
}

export async function launchServer({ extension, entry, folder, env, tallyFile }: Launch): Promise<void> {
  const server = await startServer({ env, args: ['--disable-workspace-trust', '--enable-smoke-test-driver'] });
  const browser = await launchBrowser();
  try {
    const remote = (file: string): string => `vscode-remote://${server.authority}${pathToFileURL(file).pathname}`;
    const payload = JSON.stringify([
      ['extensionDevelopmentPath', remote(extension)],
      ['extensionTestsPath', remote(entry)],
    ]);

    // In this mode the workbench reports to two functions on the page, if they exist.
    const page = await browser.newPage();
    const errors: string[] = [];
    let windowEnded = false;
    await page.exposeFunction('codeAutomationExit', () => (windowEnded = true));
    await page.exposeFunction('codeAutomationLog', (level: string, args: unknown) => {
      if (level === 'error') errors.push(JSON.stringify(args));
    });
    page.on('crash', () => (windowEnded = true));
    void server.ended.then(() => (windowEnded = true));
    await page.goto(server.url({ folder, payload }), { timeout: suiteTimeoutMs });

    const deadline = Date.now() + suiteTimeoutMs;
    while (!existsSync(tallyFile)) {
      if (windowEnded || Date.now() > deadline) throw new Error(['The editor gave no result.', ...errors].join('\n'));
      await sleep(100);
    }
  } finally {
    await browser.close();
    await server.stop();
  }
}
