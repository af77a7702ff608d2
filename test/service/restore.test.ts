import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, codes, diverged, restore } from '../support/checkout';
import { numbered } from '../support/repository';

const grown = () =>
  Checkout.init().commit({ 'd/a': '1' }).commit({ 'd/a': '2', 'd/new': '2' }).write({ 'd/loose': 'mine' });

describe('restore', () => {
  it('deletes newer files unless in overlay mode, and never untracked ones', async () => {
    const repo = grown();
    assert.deepEqual(await repo.changes(restore(['d'], { source: 'HEAD~', overlay: true })), ['d/a overwrite']);
    assert.deepEqual(await repo.changes(restore(['d/'], { source: 'HEAD~' })), ['d/a overwrite', 'd/new delete']);
    await repo.roundTrip(restore(['d'], { source: 'HEAD~' }));
    assert.equal(repo.status, ' M d/a\n D d/new\n?? d/loose');
  });

  for (const [situation, prepare, to, loses] of [
    ['an edit', (repo) => repo.write({ f: 'edit' }), 'worktree', true],
    [
      'an edit that an index flag hides',
      (repo) => repo.write({ f: 'edit' }).git('update-index', '--assume-unchanged', 'f'),
      'worktree',
      true,
    ],
    ['an untracked file', (repo) => repo.commit({ f: null }).write({ f: 'mine' }), 'worktree', true],
    ['a file that the index keeps', (repo) => repo.stage({ f: 'edit' }), 'worktree', false],
    ['a staged version that the file keeps', (repo) => repo.stage({ f: 'edit' }), 'index', false],
    [
      'a staged version that only the index has',
      (repo) => repo.stage({ f: 'edit' }).write({ f: 'later' }),
      'index',
      true,
    ],
    ['both copies of a staged edit', (repo) => repo.stage({ f: 'edit' }), 'both', true],
  ]) {
    it(`${loses ? 'loses' : 'loses no'} work over ${situation}`, async () => {
      const repo = diverged();
      prepare(repo);
      const request = restore(['f'], { source: 'topic', to });
      assert.deepEqual(await repo.changes(request), [`f overwrite${loses ? '!' : ''}`]);
      await repo.roundTrip(request);
    });
  }

  it('takes every kind of source', async () => {
    const repo = diverged();
    repo.git('tag', '--annotate', '--message=Tag', 'v1', 'topic');
    repo.write({ f: 'stashed\n' }).git('stash');
    repo.commit({ 'd/f': 'nested\n' });
    for (const [source, content] of Object.entries({
      v1: 'topic',
      'topic^': 'base',
      'stash@{0}': 'stashed',
      'main...topic': 'base',
      'HEAD:d': 'nested',
      'topic^{tree}': 'topic',
      ':/Start': 'base',
      HEAD: 'main',
    })) {
      await repo.run(restore(['f'], { source }));
      assert.equal(repo.read('f'), `${content}\n`, source);
    }
    for (const source of ['HEAD:f', 'nope', '', 'main..topic'])
      await repo.refused(restore(['f'], { source }), 'unknown-revision');
  });

  it('names each path that matches nothing, and changes nothing', async () => {
    const repo = diverged().write({ f: 'edit', loose: '' });
    const request = { kind: 'restore', paths: ['f', 'typo', 'loose'], pathspecs: ['*.nope', 's*'] } as const;
    assert.deepEqual((await repo.refused(request, 'no-such-path')).paths, ['typo', 'loose', '*.nope']);
    await repo.refused({ kind: 'restore', pathspecs: [':(nonsense)f'] }, 'no-such-path');
  });

  it('reads magic and exclusions', async () => {
    const repo = Checkout.init()
      .commit({ 'a.c': '', 'B.C': '', 'd/c.c': '', 'd/e.h': '' })
      .write({ 'a.c': '1', 'B.C': '1', 'd/c.c': '1', 'd/e.h': '1' });
    const matches = async (...pathspecs) =>
      (await repo.plan({ kind: 'restore', pathspecs })).changes.map(({ path }) => path).join(' ');
    assert.equal(await matches('*.c'), 'a.c d/c.c');
    assert.equal(await matches(':(glob,icase)*.c'), 'B.C a.c');
    assert.equal(await matches(':!d'), 'B.C a.c');
    assert.equal(await matches(':/', ':^*.c'), 'B.C d/e.h');
    assert.equal(await matches('./d/*.h'), 'd/e.h');
  });

  it('does not let a deleted file stand for the folder that has its name in the source', async () => {
    const repo = Checkout.init()
      .commit({ 'd/a': 'old' })
      .commit({ d: null })
      .commit({ d: 'file' })
      .write({ d: null })
      .write({ 'd/a': 'mine' });
    await repo.run({ kind: 'restore', pathspecs: [':(glob)*'], source: 'HEAD~2', to: 'both' });
    assert.equal(repo.read('d/a'), 'mine');
  });

  it('saves a folder that a file replaces, and a file that a folder replaces', async () => {
    const repo = Checkout.init()
      .commit({ a: '1', 'b/c': '1' })
      .write({ a: null, b: null })
      .write({ 'a/deep/loose': 'mine', b: 'mine' });
    assert.deepEqual(await repo.changes(restore(['.'])), [
      'a create',
      'a/deep/loose delete!',
      'b delete!',
      'b/c create',
    ]);
    await repo.roundTrip(restore(['.']));
    assert.equal(repo.status, '');
  });

  it('handles 50,000 paths as git does, and runs the hook once', async function () {
    this.timeout(180_000);
    const repo = Checkout.init().commit({ f: 'content' });
    const paths = Array.from({ length: 50_000 }, (_, at) => `folder ${at % 200}/file-${at}`);
    const oid = repo.id('HEAD:f');
    repo.feed(paths.map((path) => `100644 ${oid}\t${path}\n`).join(''), 'update-index', '--index-info');
    repo.hook('post-checkout', 'echo "$3" >> .git/hook-calls');
    await repo.run(restore(paths));
    assert.deepEqual([repo.git('diff', '--name-only'), repo.read('.git/hook-calls')], ['', '0\n']);
    await repo.undo();
    assert.deepEqual(Object.keys(repo.files()), ['f']);
  });

  for (const to of ['worktree', 'index', 'both']) {
    it(`gives git's result for a long list, to ${to}`, async () => {
      const files = (content, count) =>
        Object.fromEntries(Array.from({ length: count }, (_, at) => [`d/${at}`, `${content} ${at}`]));
      const [ours, theirs] = [1, 2].map(() =>
        Checkout.init().commit(files('old', 150)).commit(files('new', 160)).write(files('edit', 120)),
      );
      await ours.roundTrip(restore(['d'], { source: 'HEAD~', to }));
      theirs.git(
        'restore',
        '--source=HEAD~',
        ...(to === 'index' ? [] : ['--worktree']),
        ...(to === 'worktree' ? [] : ['--staged']),
        'd',
      );
      assert.deepEqual([ours.files(), ours.index()], [theirs.files(), theirs.index()]);
    });
  }

  it('is complete with a failing hook, and rolled back with a failing filter', async () => {
    const repo = diverged().hook('post-checkout', 'exit 1').write({ f: 'edit' });
    assert.deepEqual(codes(await repo.run(restore(['f']))), ['hook-failed']);
    repo.write({ f: 'edit', same: 'edit', '.git/info/attributes': 'same filter=x' });
    repo.filter('false');
    await repo.rolledBack(restore(['.']));
  });

  it('replaces a read-only file, and undo makes it read-only again', async () => {
    const repo = diverged().write({ f: 'edit' });
    fs.chmodSync(repo.path('f'), 0o400);
    await repo.roundTrip(restore(['f']));
  });

  it('unstages a conflict that the source has no file for, as git does', async () => {
    const [ours, theirs] = [1, 2].map(() =>
      diverged().branchWith('without', { f: null }).commit({ f: 'later' }).conflict('merge', 'without'),
    );
    await ours.roundTrip(restore(['.'], { source: 'without', to: 'index', ignoreUnmerged: true }));
    theirs.git('restore', '--source=without', '--staged', '--ignore-unmerged', '.');
    assert.deepEqual([ours.files(), ours.index()], [theirs.files(), theirs.index()]);
  });

  it('unstages the conflicts in a named folder that is a file in the source, as git does only for "."', async () => {
    const [ours, theirs] = [1, 2].map(() => {
      const repo = Checkout.init().commit({ 'd/b': 'base' });
      repo.git('switch', '--create', 'file');
      repo.write({ d: null }).commit({ d: 'file' }).git('switch', 'main');
      return repo.commit({ 'd/b': 'changed' }).conflict('merge', 'file');
    });
    await ours.roundTrip(restore(['d'], { source: 'file', to: 'index', ignoreUnmerged: true }));
    theirs.git('restore', '--source=file', '--staged', '--ignore-unmerged', '.');
    assert.equal(ours.git('ls-files', '--stage', 'd'), theirs.git('ls-files', '--stage', 'd'));
  });

  it('shows a file that changes only in its line ends, and takes that for no loss', async () => {
    const repo = diverged().configure({ 'core.autocrlf': 'true' }).write({ f: 'topic\n' });
    assert.deepEqual(await repo.changes(restore(['f'], { source: 'topic' })), ['f overwrite']);
    await repo.roundTrip(restore(['f'], { source: 'topic' }));
    assert.equal(repo.read('f'), 'topic\r\n');
    assert.deepEqual(await repo.changes(restore(['f'], { source: 'topic' })), []);
  });

  it('shows a link that becomes a file where core.symlinks is off', async () => {
    const repo = diverged().write({ f: null });
    fs.symlinkSync('same', repo.path('f'));
    repo.commit().configure({ 'core.symlinks': 'false' }).git('rm', '--cached', 'f');
    assert.deepEqual(await repo.changes(restore(['f'], { source: 'HEAD' })), ['f overwrite']);
    await repo.roundTrip(restore(['f'], { source: 'HEAD' }));
  });

  it('refuses conflicted paths unless told to skip them', async () => {
    const repo = diverged().conflict('merge', 'topic').write({ same: 'edit' });
    await repo.refused(restore(['.']), 'unmerged');
    await repo.roundTrip(restore(['.'], { ignoreUnmerged: true }));
    assert.equal(repo.status, 'UU f');
    await repo.roundTrip(restore(['f'], { source: 'topic', to: 'both' }));
  });

  it('refuses a link that the index has only an intent to add, which git would delete and then fail on', async () => {
    const repo = diverged().write({ f: 'edit' });
    fs.symlinkSync('same', repo.path('link'));
    repo.git('add', '--intent-to-add', 'link');
    assert.deepEqual((await repo.refused(restore(['.']), 'no-such-path')).paths, ['link']);
  });
});

describe('restore across renames', () => {
  const follow = (source, more = {}) => restore(['new'], { source, followRenames: true, ...more });

  it('follows a file that was renamed twice and rewritten in between', async () => {
    const repo = Checkout.init()
      .commit({ old: numbered(30) })
      .commit({ old: null, mid: numbered(30) })
      .commit({ mid: 'nothing alike\n' })
      .commit({ mid: null, new: 'nothing alike\n' });
    assert.deepEqual(await repo.changes(restore(['new'], { source: 'HEAD~3' })), ['new delete']);
    assert.deepEqual((await repo.plan(follow('HEAD~3'))).renames, [['new', 'old']]);
    await repo.roundTrip(follow('HEAD~3', { to: 'both' }));
    assert.deepEqual([repo.status, repo.read('new')], ['M  new', numbered(30)]);
  });

  it('follows a rename that is only staged, and one made on the other branch', async () => {
    const repo = Checkout.init()
      .commit({ old: numbered(30) })
      .branchWith('topic', { old: null, theirs: numbered(31) });
    repo.git('mv', 'old', 'new');
    await repo.write({ new: 'edit' }).run(follow('HEAD'));
    assert.equal(repo.read('new'), numbered(30));
    await repo.run(follow('topic'));
    assert.deepEqual(Object.keys(repo.files()), ['new']);
    assert.equal(repo.read('new'), numbered(31));
  });
});
