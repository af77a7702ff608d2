import assert from 'node:assert/strict';
import { create, forked, restore, to, WindowsCheckout } from './support/checkout';

const names = (repo: WindowsCheckout) => Object.keys(repo.files()).sort();

describe('letter case in branches', () => {
  it('lets no new branch move or hide another, loose or packed', async () => {
    const repo = WindowsCheckout.with({ main: { f: '1\n' }, topic: { f: '2\n' }, 'feature/a': {} });
    const codeOf = async (request) => (await repo.run(request, 'refused')).problem?.code;
    repo.remote('origin', { Topic: 'main' });
    assert.equal(await codeOf(create('Topic', { force: true })), 'branch-exists');
    repo.git('pack-refs', '--all');
    assert.equal(await codeOf({ kind: 'branch', name: 'Topic' }), 'branch-exists');
    assert.equal(await codeOf(to('refs/remotes/origin/Topic')), 'branch-exists');
    assert.equal(await codeOf(create('Feature/b')), 'invalid-name');
  });

  it('lands on the real name of a branch or a remote branch', async () => {
    const repo = forked();
    repo.remote('origin', { Shared: 'main' });
    await repo.run(to('TOPIC'));
    assert.equal(repo.read('.git/HEAD'), 'ref: refs/heads/topic\n');
    await repo.run(to('shared'));
    assert.equal(repo.read('.git/HEAD'), 'ref: refs/heads/Shared\n');
  });
});

describe('letter case in files', () => {
  const renamed = () =>
    WindowsCheckout.with({
      main: { 'readme.md': '1\n', 'dir/a': '1\n' },
      topic: { 'readme.md': null, 'dir/a': null, 'README.md': '2\n', 'Dir/a': '2\n' },
    });

  for (const request of [to('topic', { localChanges: 'discard' }), restore(['.'], { source: 'topic', to: 'both' })]) {
    it(`follows renames by case alone in a ${request.kind}, and back`, async () => {
      const repo = renamed().write({ 'readme.md': 'mine\n' });
      await repo.roundTrip(request);
      assert.deepEqual(names(repo), ['Dir/a', 'README.md']);
    });
  }

  it('asks nothing when another file keeps a renamed folder in its old spelling', async () => {
    const repo = renamed().write({ 'dir/untracked': 'u\n' });
    await repo.roundTrip(to('topic'));
    await repo.run(to('main'));
    assert.deepEqual([names(repo), repo.read('dir/a')], [['dir/a', 'dir/untracked', 'readme.md'], '1\r\n']);
  });

  it('parks a staged rename by case', async () => {
    // Under Wine a rename by case alone leaves the disk as it is, so the file is made anew.
    const repo = renamed().write({ 'readme.md': null }).write({ 'README.md': '1\r\n' });
    repo.git('mv', 'readme.md', 'README.md');
    const before = repo.state();
    await repo.run({ kind: 'park' });
    assert.deepEqual(names(repo), ['dir/a', 'readme.md']);
    await repo.run({ kind: 'unpark', id: repo.id('refs/stash') });
    assert.deepEqual(repo.state(), before);
  });

  it('finds a file by the spelling on disk, and undo gives that back', async () => {
    const repo = renamed().write({ 'readme.md': null }).write({ 'ReadMe.md': 'mine\n' });
    assert.deepEqual(names(repo), ['ReadMe.md', 'dir/a']);
    assert.equal((await (await repo.service()).hunks({ path: 'ReadMe.md' })).hunks.length, 1);
    await repo.roundTrip(restore([repo.path('ReadMe.md')]));
    assert.deepEqual([names(repo), repo.read('readme.md')], [['dir/a', 'readme.md'], '1\r\n']);
  });
});
