import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import type { Request } from '../../src/checkout';
import { newFolder } from '../support/repository';
import { create, restore, to, WindowsCheckout } from './support/checkout';

describe('names that Windows forbids', () => {
  const forbidden = ['a:b.txt', 'dot.', 'lib/aux.c'];
  const withForbidden = (names = forbidden) =>
    WindowsCheckout.with({
      main: { f: '1\n' },
      topic: { f: '2\n', ...Object.fromEntries(names.map((name) => [name, 'x\n'])) },
    });

  it('are named by each request that needs them, before anything is written', async () => {
    const repo = withForbidden().write({ f: 'mine\n' });
    const [before, folder] = [repo.state(), path.join(newFolder(), 'out')];
    const requests: Request[] = [
      ...(['park', 'merge', 'discard', 'keep'] as const).map((localChanges) => to('topic', { localChanges })),
      restore(['.'], { source: 'topic' }),
      restore(['.'], { source: 'topic', to: 'index' }),
      { kind: 'export', source: 'topic', folder },
      { kind: 'add-worktree', target: 'topic', folder },
    ];
    assert.deepEqual((await repo.plan(requests[0])).problem?.paths, forbidden);
    for (const request of requests) assert.deepEqual((await repo.run(request, 'refused')).problem?.paths, forbidden);
    assert.deepEqual([repo.state(), await repo.history(), fs.existsSync(folder)], [before, [], false]);
  });

  it('do not stop a request for other files', async () => {
    const [repo, folder] = [withForbidden(), newFolder()];
    await repo.run(restore(['f'], { source: 'topic' }));
    await repo.run({ kind: 'export', source: 'topic', folder, paths: ['f'] });
    assert.deepEqual([repo.read('f'), fs.readdirSync(folder)], ['2\r\n', ['f']]);
  });

  it('do not stop a switch whose sparse checkout leaves them out, if git allows it', async () => {
    const repo = withForbidden(['lib/aux.c']).configure({ 'core.protectNTFS': 'false' });
    repo.git('sparse-checkout', 'set', '--cone');
    await repo.run(to('topic'));
    assert.deepEqual((await repo.run({ kind: 'sparse', folders: ['lib'] }, 'refused')).problem?.paths, ['lib/aux.c']);
    await repo.undo();
    assert.equal(repo.read('f'), '1\r\n');
  });

  it('are refused for a branch', async () => {
    const repo = withForbidden();
    for (const name of ['a"b', 'fix/aux']) {
      assert.equal((await repo.run(create(name), 'refused')).problem?.code, 'invalid-name');
    }
  });
});

describe('paths over 260 characters', () => {
  it('roll back a switch that git cannot finish', async () => {
    const repo = WindowsCheckout.with({
      main: { a: '1\n' },
      topic: { a: '2\n', [`${'folder-name/'.repeat(24)}x`]: 'x\n' },
    });
    const { problem } = await repo.rolledBack(to('topic'));
    assert.equal(problem?.code, 'git-failed', problem?.message);
  });

  it('do not stop the journal', async () => {
    const [name, root] = ['n'.repeat(60), path.join(newFolder(), 'r'.repeat(180)).slice(0, 180)];
    fs.mkdirSync(root);
    const repo = WindowsCheckout.with({ main: { [name]: '1\n' } }, root);
    repo.stage({ [name]: 'staged\n' }).write({ [name]: 'later\n' });
    const { entry } = await repo.roundTrip(restore(['.'], { to: 'both' }));
    const copies = repo.path(`.git/switchback/entries/${entry}/files`);
    assert.ok(fs.readdirSync(copies).some((copy) => path.join(copies, copy).length > 260));
  });
});
