// Mocha's root hooks: one editor for the whole run, and a screenshot of each failure.
import type { Context, RootHookObject } from 'mocha';
import { Editor, type WindowOptions } from './editor';
import type { Workbench } from './workbench';
import { LoggedCommands } from './log';

let editor: Editor | undefined;

export function sharedEditor(): Editor {
  if (!editor) throw new Error('Start these tests with "npm run test:e2e".');
  return editor;
}

/** Opens a folder, or several as a workspace, in the shared editor. The window closes when the test ends. */
export function openWindow(folders: string | string[], options?: WindowOptions): Promise<Workbench> {
  return sharedEditor().open(folders, options);
}

export function watchCommands(): LoggedCommands {
  return new LoggedCommands(sharedEditor());
}

export const mochaHooks: RootHookObject = {
  async beforeAll(this: Context) {
    // The first run installs the editor.
    this.timeout(20 * 60 * 1000);
    editor = await Editor.start();
  },

  async afterEach(this: Context) {
    if (this.currentTest?.state === 'failed' && editor?.window) {
      const screenshot = editor.window.screenshot(`failed-${this.currentTest.fullTitle()}`);
      console.log(`      Screenshot: ${await screenshot.catch(String)}`);
    }
    await editor?.closeWindow();
  },

  async afterAll() {
    await editor?.stop();
  },
};
