import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { BrowserContext, Page } from 'playwright-core';
import { launchBrowser, type BrowserOptions } from '../../../scripts/editor/browser';
import { provideBrowser } from '../../../scripts/editor/find-browser';
import { writeMachineSettings, writeUserSettings, type Settings } from '../../../scripts/editor/profile';
import { startServer, type Server } from '../../../scripts/editor/server';
import { removeFolder, temporaryFolder } from '../../../scripts/support/folders';
import { emptiedEnvironment } from '../../../scripts/support/hermetic-git';
import { loadTimeoutMs, stepTimeoutMs } from './eventually';
import { Host } from './host';
import { Workbench } from './workbench';

export interface WindowOptions {
  /** User settings for this window, such as `workbench.colorTheme`. */
  settings?: Settings;
  /** False where built-in Git will find no repository, or is turned off. */
  waitForGit?: boolean;
}

export const testSettings: Settings = {
  'window.dialogStyle': 'custom',
  'workbench.reduceMotion': 'on',
  // The browser build saves by itself, unlike the desktop, which would hide unsaved editors from the tests.
  'files.autoSave': 'off',
  'explorer.compactFolders': false,
  // These would change a tree's selection under a test's hands.
  'explorer.autoReveal': false,
  'scm.autoReveal': false,
  // A tooltip would cover the next thing to click.
  'workbench.hover.delay': 600_000,
  'editor.minimap.enabled': false,
  'git.openRepositoryInParentFolders': 'always',
};

/** A real VS Code with the packaged extension in a clean profile, showing one window at a time. */
export class Editor {
  /** The window that is open. */
  window: Workbench | undefined;

  private constructor(
    readonly server: Server,
    private readonly browser: BrowserContext,
    private readonly host: Host,
    private readonly stateFolder: string,
  ) {}

  /** Packages the sources as they are now, unless given a `vsix`. */
  static async start(options: BrowserOptions & { vsix?: string; beforeBrowser?: () => void } = {}): Promise<Editor> {
    await provideBrowser(); // Fail before the slow steps.
    const vsix = options.vsix ?? process.env.SWITCHBACK_VSIX ?? (await packageSources());
    const host = new Host();
    await host.listen();
    const env = { ...emptiedEnvironment(), ...host.env };
    const server = await startServer({ vsix, unpacked: Host.probe, env, args: ['--disable-workspace-trust'] });
    options.beforeBrowser?.();
    const browser = await launchBrowser(options);
    browser.setDefaultTimeout(stepTimeoutMs);
    return new Editor(server, browser, host, env.XDG_STATE_HOME);
  }

  /** Those of a folder that is gone are listed in every repository. */
  removeSecondCopies(): void {
    removeFolder(path.join(this.stateFolder, 'switchback', 'snapshots'));
  }

  /** Opens a folder, or several as a multi-root workspace, in place of the previous window. */
  async open(folders: string | string[], options: WindowOptions = {}): Promise<Workbench> {
    await this.closeWindow();
    const { 'git.path': gitPath, ...settings } = options.settings ?? {};
    writeUserSettings(this.server.dataFolder, { ...testSettings, ...settings });
    writeMachineSettings(this.server.dataFolder, { 'git.path': gitPath });
    const page = await this.browser.newPage();
    page.on('dialog', (leaveThePage) => void leaveThePage.accept().catch(() => undefined));
    const window = (this.window = new Workbench(page, this.host));

    const url = this.server.url(Array.isArray(folders) ? { workspace: writeWorkspace(folders) } : { folder: folders });
    await page.goto(url, { timeout: loadTimeoutMs });
    if (Array.isArray(folders)) await this.recoverWorkspace(page);
    if (gitPath) assert.equal(await this.builtInGitPath(), gitPath, 'The built-in Git did not take git.path.');
    await page.locator('.explorer-folders-view').waitFor({ timeout: loadTimeoutMs });
    await this.host.started();
    if (options.waitForGit !== false) await window.waitForGit();
    return window;
  }

  /**
   * The editor reads a workspace's file beside its own cached copy, which a new workspace lacks. When the two answers
   * come together it keeps the empty one. It fills the cache all the same, so at the next load they agree.
   */
  private async recoverWorkspace(page: Page): Promise<void> {
    if (await this.host.evaluate(({ workspace }) => workspace.workspaceFolders?.length)) return;
    this.host.disconnect();
    await page.reload({ timeout: loadTimeoutMs });
  }

  private builtInGitPath(): Promise<string> {
    return this.host.evaluate(
      async ({ extensions }) => (await extensions.getExtension('vscode.git')?.activate())?.getAPI(1).git.path,
    );
  }

  /** The process id of the open window's extension host. */
  hostProcessId(): number {
    const logs = path.join(this.server.dataFolder, 'logs');
    const text = readdirSync(logs, { recursive: true, encoding: 'utf8' })
      .filter((name) => path.basename(name) === 'remoteagent.log')
      .map((name) => readFileSync(path.join(logs, name), 'utf8'))
      .join('');
    const id = [...text.matchAll(/<(\d+)> Launched Extension Host/g)].at(-1)?.[1];
    if (!id) throw new Error("The server's log names no extension host.");
    return Number(id);
  }

  async closeWindow(): Promise<void> {
    const page = this.window?.page;
    this.window = undefined;
    this.host.disconnect();
    if (!page || page.isClosed()) return;
    // Leaving the page ends its extension host. After a bare close, the server would keep it for hours.
    await page.goto('about:blank');
    // The layout, recent commands and extensions' state are kept in the browser, and must not reach the next window.
    const session = await this.browser.newCDPSession(page);
    const origin = `http://${this.server.authority}`;
    await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,local_storage' });
    await page.close();
  }

  async stop(): Promise<void> {
    this.host.close();
    await this.browser.close();
    await this.server.stop();
  }
}

/** The packaging tools take a second to load, and under `npm test` the package is made once for all processes. */
function packageSources(): Promise<string> {
  return createRequire(__filename)('../../../scripts/build/vsix').packageExtension();
}

function writeWorkspace(folders: string[]): string {
  const file = path.join(temporaryFolder('workspace'), 'test.code-workspace');
  writeFileSync(file, JSON.stringify({ folders: folders.map((folder) => ({ path: folder })) }));
  return file;
}
