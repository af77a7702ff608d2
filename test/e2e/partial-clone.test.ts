import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { diverged } from '../support/checkout';
import { eventually, openWindow } from './support';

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

  it("asks for credentials with the editor's prompt, and fails cleanly without them @tour", async () => {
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
