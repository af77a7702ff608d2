import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import type { Request } from '../../src/checkout';
import { newFolder, numbered } from '../support/repository';
import { create, crlf, forked, restore, to, WindowsCheckout, withSubmodule } from './support/checkout';

describe('a round trip on Windows', () => {
  it('switch', async () => {
    const repo = forked();
    await repo.roundTrip(to('topic'));
    assert.equal(repo.read('f'), 'topic\r\n');
  });

  it('switch, bringing a change along', async () => {
    const repo = WindowsCheckout.with({ main: { f: numbered(9) }, topic: { f: numbered(9, { 9: 'topic' }) } });
    await repo.write({ f: crlf(numbered(9, { 1: 'mine' })) }).roundTrip(to('topic', { localChanges: 'merge' }));
    assert.equal(repo.read('f'), crlf(numbered(9, { 1: 'mine', 9: 'topic' })));
  });

  it('create and branch', async () => {
    const repo = forked();
    await repo.roundTrip(create('feature/größe', { startPoint: 'topic' }));
    await repo.roundTrip({ kind: 'branch', name: 'spare' });
    assert.equal(repo.branch, 'feature/größe');
  });

  it('rename-branch, by case alone, and delete-branches', async () => {
    const repo = forked();
    await repo.roundTrip({ kind: 'rename-branch', name: 'main', newName: 'Main' });
    assert.equal(repo.branch, 'Main');
    await repo.refused({ kind: 'rename-branch', name: 'Main', newName: 'Topic' }, 'branch-exists');
    await repo.roundTrip({ kind: 'delete-branches', names: ['topic'], leaveCommits: true });
  });

  it('switch with fetch', async () => {
    const [repo, origin] = [forked(), forked()];
    origin.git('update-ref', 'refs/pull/12/head', 'topic');
    // Fetching from a folder needs a shell, and from a bundle does not.
    origin.git('bundle', 'create', '--quiet', 'all.bundle', '--all');
    repo.git('remote', 'add', 'origin', origin.path('all.bundle'));
    await repo.roundTrip(to('#12', { fetch: true }));
    assert.deepEqual([repo.branch, repo.read('f')], ['pr/12', 'topic\r\n']);
  });

  it('restore and recover, with mixed line ends', async () => {
    const repo = forked().stage({ f: 'a\r\nb\n' }).write({ f: 'x\ny\r\n\x1a' });
    const { entry } = await repo.roundTrip(restore(['f'], { source: 'topic', to: 'both' }));
    const { files } = (await repo.history()).find(({ id }) => id === entry)!;
    await repo.roundTrip({ kind: 'recover', entry: entry!, file: files[0].id });
    assert.equal(repo.read('f'), 'x\ny\r\n\x1a');
  });

  it('restore-snapshot, after a reset and a clean', async () => {
    const repo = forked().stage({ f: 'a\r\nb\n' }).write({ f: 'x\ny\r\n\x1a', 'new folder/größe': 'new\r\n' });
    const [before, service] = [repo.state(), await repo.service()];
    const id = await service.snapshot();
    repo.git('reset', '--hard');
    repo.git('clean', '-fd');
    await service.snapshot();
    assert.deepEqual((await service.losses())[0].paths.sort(), ['f', 'new folder/größe']);
    await repo.roundTrip({ kind: 'restore-snapshot', id: id! });
    assert.deepEqual(repo.state(), before);
  });

  it('recover-lost', async () => {
    const repo = forked().stage({ u: 'staged\r\n' });
    repo.git('reset', '--hard');
    const [{ id }] = await (await repo.service()).lostAndFound();
    await repo.roundTrip({ kind: 'recover-lost', id, path: 'u' });
    assert.equal(repo.read('u'), 'staged\r\n');
  });

  it('restore-hunks, in a file with LF on disk', async () => {
    const repo = WindowsCheckout.with({ main: { f: numbered(9) } }).write({ f: numbered(9, { 2: 'two', 8: 'eight' }) });
    const { hunks } = await (await repo.service()).hunks({ path: 'f' });
    await repo.roundTrip({ kind: 'restore-hunks', path: 'f', hunks: [hunks[0].id] });
    assert.equal(repo.read('f'), numbered(9, { 8: 'eight' }));
  });

  it('resolve and reconflict', async () => {
    const repo = forked().commit({ f: 'later\r\n' }).conflict('merge', 'topic');
    await repo.roundTrip({ kind: 'resolve', paths: ['f'], side: 'theirs' });
    assert.equal(repo.read('f'), 'topic\r\n');
    await repo.roundTrip({ kind: 'reconflict', paths: ['f'] }, 'conflicts');
    assert.match(repo.read('f')!, /^<{7} .*\r\nlater\r\n/);
  });

  it('park, unpark and drop-parked', async () => {
    const repo = forked().write({ f: 'mine\r\n', 'run.sh': '#!/bin/sh\n' });
    const before = repo.files();
    await repo.roundTrip({ kind: 'park' });
    const id = repo.id('refs/stash');
    await repo.roundTrip({ kind: 'drop-parked', id });
    await repo.undo();
    await repo.roundTrip({ kind: 'unpark', id });
    assert.deepEqual(repo.files(), before);
  });

  it('sparse', async () => {
    const repo = WindowsCheckout.with({ main: { 'a/x/f': '1\n', 'a/y/f': '1\n', top: '1\n' } });
    await repo.roundTrip({ kind: 'sparse', folders: ['a\\x'] });
    assert.deepEqual(Object.keys(repo.files()), ['a/x/f', 'top']);
  });

  const intoFolder: ((folder: string) => Request)[] = [
    (folder) => ({ kind: 'export', source: 'topic', folder }),
    (folder) => ({ kind: 'add-worktree', target: 'topic', folder }),
  ];
  for (const request of intoFolder) {
    it(request('').kind, async () => {
      const [repo, other] = [forked(), new WindowsCheckout(newFolder('a b'))];
      await repo.run(request(other.root.toLowerCase()));
      await repo.undo();
      assert.deepEqual(fs.existsSync(other.root) ? fs.readdirSync(other.root) : [], []);
      await repo.redo();
      assert.equal(other.read('f'), 'topic\r\n');
    });
  }

  it('update-submodules', async () => {
    const { repo, library } = withSubmodule();
    await repo.roundTrip({ kind: 'update-submodules', paths: ['sub'] });
    assert.equal(library.read('s'), 'two\r\n');
  });
});
