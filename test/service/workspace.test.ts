import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, codes, create, diverged, restore, to, withSubmodule } from '../support/checkout';

describe('worktrees', () => {
  const held = () => {
    const repo = diverged();
    repo.git('worktree', 'add', `${repo.root}-other`, 'topic');
    return [repo, new Checkout(`${repo.root}-other`)];
  };

  it('name the folder that holds a branch, before anything is parked', async () => {
    const [repo, other] = held();
    assert.equal(
      (await repo.write({ f: 'edit' }).refused(to('topic', { localChanges: 'park' }), 'held-by-worktree')).folder,
      other.root,
    );
    await repo.refused(create('topic', { force: true, leaveCommits: true }), 'held-by-worktree');
    await repo.roundTrip(to('topic', { localChanges: 'park', detach: true }));
  });

  it('can be ignored, in both directions of undo', async () => {
    const [repo] = held();
    await repo.roundTrip(to('topic', { ignoreOtherWorktrees: true }));
  });

  it('hold a branch that they are rebasing, and explain a folder that is gone', async () => {
    const [repo, other] = held();
    other.conflict('rebase', 'main');
    await repo.refused(to('topic'), 'held-by-worktree');
    fs.rmSync(other.root, { recursive: true });
    assert.match((await repo.refused(to('topic'), 'held-by-worktree')).message, /folder is gone.*worktree prune/);
  });

  it('each have their own journal', async () => {
    const [repo, other] = held();
    await other.write({ f: 'edit' }).roundTrip(create('new', { startPoint: 'main', localChanges: 'park' }));
    await other.roundTrip(restore(['f'], { source: 'topic', to: 'both' }));
    assert.deepEqual([(await other.history()).length, await repo.history()], [2, []]);
  });

  it('are added for a remote branch, and undone only while they hold nothing else', async () => {
    const repo = diverged().remote('origin', { far: 'topic' }).write({ '.git/info/exclude': '*.log' });
    const added = new Checkout(`${repo.root}-new`);
    await repo.roundTrip({ kind: 'add-worktree', target: 'refs/remotes/origin/far', folder: added.root });
    assert.deepEqual([added.branch, added.read('f')], ['far', 'topic\n']);
    added.write({ 'x.log': 'ignored work' });
    await repo.refused(() => repo.undo({}, 'refused'), 'changed-since');
    await repo.undo({ force: true });
    assert.deepEqual([added.read('x.log'), added.id()], ['ignored work', repo.id('topic')]);
  });
});

describe('the undo of a new worktree that git would not remove', () => {
  const obstacles = {
    'it is locked': (added) => added.git('worktree', 'lock', added.root),
    'it has a submodule': (added) => added.git('-c', 'protocol.file.allow=always', 'submodule', 'update', '--init'),
  };
  for (const [reason, cause] of Object.entries(obstacles)) {
    it(`leaves it alone when ${reason}`, async () => {
      const repo = withSubmodule();
      const added = new Checkout(`${repo.root}-new`);
      await repo.run({ kind: 'add-worktree', target: 'topic', folder: added.root });
      cause(added);
      await repo.refused(() => repo.undo({}, 'refused'), 'changed-since');
      assert.deepEqual([codes(await repo.undo({ force: true })), added.branch], [['left-alone'], 'topic']);
    });
  }
});

describe('export', () => {
  it("writes as a checkout would, with the commit's attributes, and can be undone", async () => {
    const repo = diverged()
      .branchWith('dos', { '.gitattributes': 'f eol=crlf\nsame export-ignore', 'd/x': 'x' })
      .stage({ f: 'staged' });
    const out = new Checkout(`${repo.root}-out/deep`);
    const [before, index] = [repo.state(), fs.readFileSync(repo.path('.git/index'))];
    await repo.run({ kind: 'export', source: 'dos', folder: out.root, paths: ['f', 'same', 'd'] });
    const files = { 'd/x': '644 x', f: '644 main\r\n', same: '644 same\n' };
    assert.deepEqual([out.files(), repo.state(), fs.readFileSync(repo.path('.git/index'))], [files, before, index]);
    await repo.undo();
    assert.deepEqual([out.files(), repo.state()], [{}, before]);
    await repo.redo();
    assert.deepEqual(out.files(), files);
  });

  it('refuses before it creates anything', async () => {
    const repo = diverged();
    const request = { kind: 'export', source: 'topic', folder: `${repo.root}-out` } as const;
    await repo.refused({ ...request, paths: ['typo'] }, 'no-such-path');
    await repo.refused({ ...request, source: 'typo' }, 'unknown-revision');
    await repo.refused({ ...request, folder: repo.root }, 'folder-not-empty');
    await repo.refused({ ...request, folder: repo.path('f') }, 'folder-not-empty');
    await repo.refused({ ...request, folder: repo.path('.git/out') }, 'outside-repository');
    assert.equal(fs.existsSync(request.folder), false);
  });

  it('leaves no files when a filter fails', async () => {
    const repo = diverged().commit({ '.gitattributes': 'same filter=x' });
    repo.filter('false');
    await repo.rolledBack({ kind: 'export', source: 'HEAD', folder: `${repo.root}-out` });
    assert.deepEqual(new Checkout(`${repo.root}-out`).files(), {});
  });
});

for (const options of [[], ['--sparse-index']]) {
  describe(`sparse checkout ${options}`, () => {
    const sparse = (folders) => ({ kind: 'sparse', folders }) as const;
    const names = (repo) => Object.keys(repo.files()).join(' ');
    function cone(...folders) {
      const repo = Checkout.init()
        .commit({ 'a/f': '1', 'b/f': '1', 'b/g': '1', 'c/[x] y/f': '1', 'c/z/f': '1', top: '1' })
        .branchWith('topic', { 'a/f': '2', 'b/f': '2', 'b/new': '2', 'b/g': null });
      repo.git('sparse-checkout', 'set', '--cone', ...options, ...folders);
      return repo;
    }

    it('changes the folders as planned, and keeps the kind of index', async () => {
      const repo = cone('a');
      assert.deepEqual(await repo.changes(sparse(['c/[x] y'])), ['a/f delete', 'c/[x] y/f create']);
      await repo.roundTrip(sparse(['c/[x] y']));
      assert.deepEqual([names(repo), repo.status], ['c/[x] y/f top', '']);
      assert.equal(repo.git('ls-files', '--sparse').split('\n').includes('a/'), options.length > 0);
      await repo.roundTrip(sparse([]));
      await repo.roundTrip(sparse(null));
      assert.equal(Object.keys(repo.files()).length, 6);
    });

    it('leaves modified, untracked and ignored files in dropped folders', async () => {
      const repo = cone('a', 'b', 'c').write({
        '.git/info/exclude': '*.log',
        'a/x.log': 'ignored',
        'b/f': 'edit',
        'c/z/loose': 'untracked',
      });
      const [notice] = (await repo.roundTrip(sparse([]))).notices;
      assert.deepEqual([names(repo), notice.paths], ['a/x.log b/f c/z/loose top', ['a', 'b', 'c']]);
    });

    it("does not overwrite a file of the user's when it widens", async () => {
      const repo = cone('a').write({ 'b/f': 'mine' });
      await repo.roundTrip(sparse(['a', 'b']));
      assert.deepEqual([repo.read('b/f'), repo.read('b/g')], ['mine', '1']);
    });

    it('stays sparse through switching, parking and undo', async () => {
      const repo = cone('a');
      await repo.roundTrip(to('topic'));
      const before = repo.write({ 'a/f': 'edit' }).state();
      await repo.roundTrip(to('main', { localChanges: 'park' }));
      await repo.roundTrip(to('topic'));
      assert.deepEqual([names(repo), repo.state()], ['a/f top', before]);
      await repo.roundTrip(to('main', { localChanges: 'merge' }), 'conflicts');
      assert.equal(names(repo), 'a/f top');
    });

    it('restores outside it only when told to', async () => {
      const repo = cone('a');
      await repo.refused(restore(['b/f'], { source: 'topic' }), 'outside-sparse');
      await repo.roundTrip(restore(['b/f'], { source: 'topic', ignoreSkipWorktree: true }));
      assert.equal(repo.read('b/f'), '2');
      await repo.undo();
      assert.deepEqual(codes(await repo.run(restore(['.'], { source: 'topic' }))), ['outside-sparse']);
    });
  });
}

describe('hand-written sparse patterns', () => {
  it('are left alone', async () => {
    const repo = diverged();
    repo.git('sparse-checkout', 'set', '--no-cone', '/f');
    await repo.refused({ kind: 'sparse', folders: ['a'] }, 'sparse-patterns');
    await repo.roundTrip({ kind: 'sparse', folders: null });
    assert.equal(repo.read('.git/info/sparse-checkout'), '/f\n');
  });
});
