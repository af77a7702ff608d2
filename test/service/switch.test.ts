import assert from 'node:assert/strict';
import { Checkout, codes, create, diverged, to } from '../support/checkout';
import { abortWhenCreated } from '../support/environment';

const upstream = (repo) => repo.git('rev-parse', '--symbolic-full-name', '@{upstream}');

describe('switch', () => {
  it('takes harmless changes along', async () => {
    const repo = diverged().write({ same: 'edit', loose: '' });
    assert.deepEqual(await repo.changes(to('topic')), ['f overwrite']);
    await repo.roundTrip(to('topic'));
    assert.deepEqual([repo.branch, repo.status], ['topic', ' M same\n?? loose']);
  });

  const obstacles = {
    edited: (repo) => repo.write({ f: 'edit' }),
    'edited to be what the target has': (repo) => repo.write({ f: 'topic\n' }),
    staged: (repo) => repo.stage({ f: 'edit' }),
    'hidden by assume-unchanged': (repo) => repo.write({ f: 'edit' }).git('update-index', '--assume-unchanged', 'f'),
    'hidden by skip-worktree': (repo) => repo.write({ f: 'edit' }).git('update-index', '--skip-worktree', 'f'),
    untracked: (repo) => repo.commit({ f: null }).write({ f: 'mine' }),
    'untracked and equal': (repo) => repo.commit({ f: null }).write({ f: 'topic\n' }),
    ignored: (repo) => repo.commit({ f: null, '.gitignore': 'f' }).write({ f: 'mine' }),
  };
  for (const [kind, make] of Object.entries(obstacles)) {
    it(`names a file in the way that is ${kind}`, async () => {
      const repo = diverged().write({ same: 'unrelated' });
      make(repo);
      assert.deepEqual((await repo.refused(to('topic'), 'local-changes')).paths, ['f']);
      assert.deepEqual(await repo.history(), []);
    });
    for (const localChanges of ['park', 'discard']) {
      it(`can ${localChanges} a file that is ${kind}`, async () => {
        const repo = diverged();
        make(repo);
        await repo.roundTrip(to('topic', { localChanges }));
        assert.deepEqual([repo.read('f'), repo.status], ['topic\n', '']);
      });
    }
  }

  it('protects a staged file in a folder that the target has as a file, which git would drop', async () => {
    const repo = diverged().branchWith('flat', { d: 'file' }).stage({ 'd/new': 'staged' });
    assert.deepEqual((await repo.refused(to('flat'), 'local-changes')).paths, ['d/new']);
  });

  it('protects a staged file or an intent that is gone from where the target has a folder', async () => {
    for (const how of [[], ['--intent-to-add']]) {
      const repo = diverged().branchWith('folder', { 'd/f': '1' }).write({ d: 'only here' });
      repo.git('add', ...how, 'd');
      assert.deepEqual((await repo.write({ d: null }).refused(to('folder'), 'local-changes')).paths, ['d']);
      await repo.roundTrip(to('folder', { localChanges: 'park' }));
    }
  });

  it('asks about an intent to add where the target has an empty file, which git would stage as deleted', async () => {
    for (const localChanges of ['park', 'merge'] as const) {
      const repo = diverged().branchWith('empty', { new: '' }).write({ new: 'mine\n' });
      repo.git('add', '--intent-to-add', 'new');
      assert.deepEqual((await repo.refused(to('empty'), 'local-changes')).paths, ['new']);
      await repo.roundTrip(to('empty', { localChanges }));
      assert.equal(repo.read('new'), localChanges === 'park' ? '' : 'mine\n');
      assert.equal(repo.git('diff', '--cached', '--name-status', '--diff-filter=D'), '');
    }
  });

  it('protects a staged file below a deleted one, which git would drop', async () => {
    const repo = diverged().branchWith('without', { f: null }).write({ f: null }).stage({ 'f/inner': 'staged' });
    assert.deepEqual((await repo.refused(to('without'), 'local-changes')).paths, ['f/inner']);
  });

  it('plans no refusal for a staged file that is missing where a folder was, and undo keeps it', async () => {
    const repo = diverged().commit({ 'd/b': '' }).write({ d: null }).stage({ d: 'file' }).write({ d: null });
    const request = create('new', { orphan: 'empty' });
    assert.equal((await repo.plan(request)).problem, undefined);
    await repo.roundTrip(request);
  });

  it('overwrites ignored files only, when asked', async () => {
    const repo = diverged()
      .branchWith('both', { 'a.log': 'theirs', b: 'theirs' })
      .write({ '.git/info/exclude': '*.log', 'a.log': 'mine', b: 'mine' });
    assert.deepEqual((await repo.refused(to('both', { overwriteIgnored: true }), 'local-changes')).paths, ['b']);
    repo.write({ b: null });
    assert.deepEqual(await repo.changes(to('both', { overwriteIgnored: true })), ['a.log overwrite!', 'b create']);
    await repo.roundTrip(to('both', { overwriteIgnored: true }));
  });

  it('reads -, @{-N}, A...B and a name shared with a tag as git does', async () => {
    const repo = diverged();
    repo.git('tag', 'topic', 'main');
    repo.git('branch', 'third');
    for (const [target, branch] of [
      ['topic', 'topic'],
      ['third', 'third'],
      ['-', 'topic'],
      ['@{-3}', 'main'],
    ]) {
      await repo.run(to(target));
      assert.equal(repo.git('symbolic-ref', 'HEAD'), `refs/heads/${branch}`);
    }
    await repo.refused(to('main...refs/heads/topic'), 'needs-detach');
    await repo.run(to('main...refs/heads/topic', { detach: true }));
    assert.equal(repo.read('f'), 'base\n');
  });

  it('offers the branches at a commit before detaching', async () => {
    const repo = diverged();
    assert.deepEqual((await repo.refused(to(repo.id('topic')), 'needs-detach')).refs, ['refs/heads/topic']);
  });

  it('counts neither a stash nor its own pin as keeping a commit', async () => {
    const repo = diverged();
    repo.git('switch', '--detach');
    const tip = repo.commit({ x: '' }).id();
    await repo.run(to('main', { leaveCommits: true }));
    await repo.undo();
    repo.write({ x: 'edit' }).git('stash');
    assert.deepEqual((await repo.refused(to('main'), 'would-leave-commits')).commits, [tip]);
    await repo.run(create('kept'));
  });

  it('records nothing for the branch that it is on', async () => {
    const repo = diverged();
    assert.equal((await repo.run(to('main'))).entry, undefined);
  });

  const operations = {
    merge: ['merge', 'topic'],
    rebase: ['rebase', 'topic'],
    'cherry-pick': ['cherry-pick', 'topic'],
    revert: ['revert', 'topic'],
    am: ['am', '--3way', '.git/patch'],
  };
  for (const [name, args] of Object.entries(operations)) {
    it(`refuses during a ${name}, and names it`, async () => {
      const repo = diverged();
      repo.write({ '.git/patch': `${repo.git('format-patch', '-1', '--stdout', 'topic')}\n` }).conflict(...args);
      assert.match(
        (await repo.refused(to('topic', { localChanges: 'discard' }), 'operation-in-progress')).message,
        new RegExp(`git ${name} `),
      );
    });
  }

  it('refuses with the conflicts of a stash, unless they are discarded', async () => {
    const repo = diverged();
    repo.write({ f: 'stashed' }).git('stash');
    repo.commit({ f: 'other' }).conflict('stash', 'pop').git('branch', 'twin');
    for (const localChanges of ['keep', 'merge', 'park']) await repo.refused(to('topic', { localChanges }), 'unmerged');
    await repo.refused(to('twin'), 'unmerged');
    await repo.refused(to('main'), 'unmerged');
    await repo.roundTrip(to('topic', { localChanges: 'discard' }));
  });

  it('warns during a bisect', async () => {
    const repo = diverged();
    repo.git('bisect', 'start');
    assert.deepEqual(codes(await repo.run(to('topic'))), ['bisecting']);
  });

  it('is refused where git would drop what is staged below an empty folder that replaced a file', async () => {
    const repo = Checkout.init().commit({ d: 'file', keep: '' }).branchWith('topic', { d: null });
    repo.write({ d: null }).stage({ 'd/a': 'only in the index' }).write({ 'd/a': null });
    assert.deepEqual((await repo.refused(to('topic'), 'local-changes')).paths, ['d/a']);
    await repo.roundTrip(to('topic', { localChanges: 'park' }));
  });
});

describe('switch to a remote branch', () => {
  it('guesses it unless checkout.guess is off', async () => {
    const repo = diverged().remote('origin', { far: 'topic' });
    repo.git('config', 'checkout.guess', 'false');
    await repo.refused(to('far'), 'unknown-revision');
    await repo.roundTrip(to('far', { guess: true }));
    assert.equal(upstream(repo), 'refs/remotes/origin/far');
  });

  it('lists the remotes that have the name, unless one is the default', async () => {
    const repo = diverged().remote('a', { x: 'main' }).remote('team/fork', { x: 'topic' });
    assert.deepEqual((await repo.refused(to('x'), 'ambiguous-remote')).refs, [
      'refs/remotes/a/x',
      'refs/remotes/team/fork/x',
    ]);
    repo.git('config', 'checkout.defaultRemote', 'team/fork');
    await repo.run(to('x'));
    assert.equal(upstream(repo), 'refs/remotes/team/fork/x');
  });

  it('takes the name from the refspec', async () => {
    const repo = diverged().remote('origin', { 'mirror/one': 'topic', 'pr/7': 'topic' });
    repo.git('config', 'remote.origin.fetch', '+refs/heads/*:refs/remotes/origin/mirror/*');
    repo.git('config', '--add', 'remote.origin.fetch', '+refs/pull/*/head:refs/remotes/origin/pr/*');
    await repo.run(to('refs/remotes/origin/mirror/one'));
    assert.equal(repo.branch, 'one');
    await repo.run(to('refs/remotes/origin/pr/7'));
    assert.deepEqual([repo.branch, repo.git('config', 'branch.pr/7.merge')], ['pr/7', 'refs/pull/7/head']);
  });

  it('goes to the branch that tracks it, whatever its name', async () => {
    const repo = diverged().remote('origin', { far: 'topic' });
    repo.git('branch', '--track', 'mine', 'origin/far');
    await repo.run(to('refs/remotes/origin/far'));
    assert.equal(repo.branch, 'mine');
  });

  it('does not take over a branch of that name that tracks something else', async () => {
    await diverged().remote('origin', { topic: 'main' }).refused(to('refs/remotes/origin/topic'), 'branch-exists');
  });

  it('fast-forwards only when asked, and never a branch that has diverged', async () => {
    const repo = diverged().remote('origin', { x: 'topic' });
    const remote = 'refs/remotes/origin/x';
    repo.git('branch', 'x', 'topic~');
    repo.git('branch', '--set-upstream-to=origin/x', 'x');
    assert.deepEqual([codes(await repo.run(to(remote))), repo.read('f')], [['branch-behind'], 'base\n']);
    await repo.roundTrip(to(remote, { fastForward: true }));
    assert.deepEqual([repo.id(), upstream(repo)], [repo.id('topic'), remote]);
    repo.git('reset', '--hard', 'main');
    assert.deepEqual(codes(await repo.run(to(remote))), ['diverged']);
    await repo.refused(to(remote, { fastForward: true }), 'diverged');
  });
});

describe('a switch that goes wrong', () => {
  const filtered = (smudge, old = {}) => {
    const repo = Checkout.init()
      .commit({ a: '1', gone: '1', '.gitattributes': '*.bin filter=x', ...old })
      .branchWith('topic', { a: '2', gone: null, 'd/b': '2', 'z.bin': '2' });
    return repo.filter(smudge);
  };

  it("is complete with a failing hook, and shows the hook's output", async () => {
    const repo = diverged().hook('post-checkout', 'echo no npm here; exit 7');
    const [notice] = (await repo.roundTrip(to('topic'))).notices;
    assert.deepEqual([notice.code, notice.output], ['hook-failed', 'no npm here']);
  });

  it('is complete when a hanging hook is cancelled', async () => {
    const repo = diverged().hook('post-checkout', 'touch .git/reached; exec sleep 20');
    assert.deepEqual(codes(await repo.run(to('topic'), 'done', abortWhenCreated(repo.path('.git/reached')))), [
      'hook-failed',
    ]);
    assert.equal(repo.branch, 'topic');
  });

  for (const localChanges of ['keep', 'merge', 'park', 'discard']) {
    it(`is rolled back after a failing filter, with ${localChanges}`, async () => {
      const repo = filtered('false').write({ loose: 'mine', ...(localChanges !== 'keep' && { a: 'edit' }) });
      assert.match((await repo.rolledBack(to('topic', { localChanges }))).problem?.output ?? '', /z\.bin/);
      assert.deepEqual(await repo.history(), []);
    });
  }

  it('puts back a file that the failing filter cannot write either, and says how', async () => {
    const repo = filtered('cat', { 'z.bin': '1' });
    // A file of any other filter is copied beforehand.
    repo.write({ '.git/info/attributes': 'z.bin filter=lfs' });
    repo.configure({ 'filter.lfs.clean': 'cat', 'filter.lfs.smudge': 'false', 'filter.lfs.required': 'true' });
    assert.deepEqual(codes(await repo.rolledBack(to('topic'))), ['filter-failed']);
  });

  it('puts back the copy of a file whose filter fails', async () => {
    assert.deepEqual(codes(await filtered('false', { 'z.bin': '1' }).rolledBack(to('topic'))), []);
  });

  it('removes the branch that it had not finished creating', async () => {
    await filtered('false').rolledBack(create('new', { startPoint: 'topic' }));
  });

  it('is rolled back after a cancel', async () => {
    const repo = filtered('touch .git/reached; exec sleep 20');
    assert.equal(
      (await repo.rolledBack(to('topic'), abortWhenCreated(repo.path('.git/reached')))).problem?.code,
      'cancelled',
    );
  });

  it('leaves a file that the user saved meanwhile', async () => {
    const repo = filtered('echo saved meanwhile > a; false');
    await repo.run(to('topic'), 'failed');
    assert.deepEqual([repo.read('a'), repo.status], ['saved meanwhile\n', ' M a']);
  });

  it('is rolled back when git cannot create a file, though git calls that a success', async () => {
    const repo = diverged();
    repo.git('switch', 'topic');
    repo.git('update-index', '--add', '--cacheinfo', `100644,${repo.id('HEAD:f')},${'n'.repeat(300)}`);
    repo.git('commit', '--message=Too long');
    repo.git('switch', '--force', 'main');
    await repo.rolledBack(to('topic'));
  });
});
