import assert from 'node:assert/strict';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { packageExtension } from '../../scripts/build/vsix';
import { findBrowser } from '../../scripts/editor/browser';
import { findOnPath } from '../../scripts/support/processes';
import { diverged } from '../support/checkout';
import { gitWrapper, withEnvironment } from '../support/environment';
import { newFolder } from '../support/repository';
import { Editor, eventually, openWindow } from './support';

describe('the git that the editor finds', () => {
  it('is named when it is too old', async () => {
    const git = gitWrapper('case "$1" in version|--version) echo git version 2.30.2; exit;; esac');
    const window = await openWindow(diverged().root, { settings: { 'git.path': git }, waitForGit: false });
    const branches = await window.view('Branches');

    await eventually(async () => assert.match(await branches.message(), /needs git 2\.34/));
    await window.runCommand('Switchback: Switch Branch…');
    await window.notifications.waitFor(/Git 2\.30\.2 is too old/);
  });

  it('is said to be missing', async () => {
    const [{ root }, vsix, bin] = [diverged(), await packageExtension(), newFolder('bin')];
    for (const name of ['sh', 'dirname', 'readlink', 'uname', 'cat', 'grep', 'id', 'stat', 'ls', 'ps']) {
      const program = findOnPath(name);
      if (program) fs.symlinkSync(program, path.join(bin, name));
    }
    // VSCODE_CLI keeps the editor from asking a login shell for the real PATH.
    const editor = await withEnvironment({ CHROMIUM_PATH: findBrowser(), PATH: bin, VSCODE_CLI: '1' }, () =>
      Editor.start({ vsix }),
    );
    try {
      const window = await editor.open(root, { waitForGit: false });
      const branches = await window.view('Branches');
      await eventually(async () => assert.match(await branches.message(), /Git was not found/));
    } finally {
      await editor.stop();
    }
  });
});

describe('a partial clone', () => {
  function partialClone() {
    const origin = diverged().commit({ f: 'newest\n' }, 'Newest');
    origin.git('config', 'uploadpack.allowFilter', 'true');
    return origin.clone('--filter=blob:none');
  }

  it('previews without downloading, and downloads for the restore', async () => {
    const repo = partialClone();
    const missing = () => repo.git('rev-list', '--objects', '--all', '--missing=print').match(/^\?/gm)?.length;
    const window = await openWindow(repo.root);
    const before = missing();

    await (await (await window.explorer()).contextMenu(['f'])).choose('Restore from Commit…');
    await window.quickPick.moveTo('Start');
    await eventually(async () => assert.match((await window.editorLines('modified')).join(), /not downloaded/));
    assert.equal(missing(), before);
    await window.quickPick.accept();

    await eventually(() => assert.equal(repo.read('f'), 'base\n'));
  });

  it("asks for credentials with the editor's prompt, and fails cleanly without them", async () => {
    const repo = partialClone();
    const server = createServer((_, response) => response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end()).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');
    try {
      repo.git('remote', 'set-url', 'origin', `http://127.0.0.1:${server.address().port}/repo.git`);
      repo.git('config', 'http.proxy', '');
      const before = repo.state();
      const window = await openWindow(repo.root);

      await (await window.view('Branches')).click(['Remotes', 'origin', 'topic']);
      await window.inputBox.waitFor('Username');
      await window.inputBox.type('someone');
      await window.inputBox.accept();
      await window.inputBox.waitFor('Password');
      await window.inputBox.escape();

      await window.notifications.waitFor(/Git could not finish, and your files are as they were/);
      assert.deepEqual(repo.state(), before);
    } finally {
      server.close();
    }
  });
});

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
