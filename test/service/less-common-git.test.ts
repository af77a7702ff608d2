import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Service } from '../../src/checkout/service';
import { fileHistory } from '../../src/git/history';
import { recentNames } from '../../src/git/reflog';
import { RefStamp } from '../../src/git/stamps';
import { isAtLeast } from '../../src/git/version';
import { Checkout, codes, create, diverged, mergeable, to, withSubmodule } from '../support/checkout';
import { gitWrapper, withEnvironment } from '../support/environment';
import { newFolder, numbered } from '../support/repository';
import { tour } from '../support/tour';

const opened = async (repo) => (await Service.open(repo.root)).repo;

describe('a branch name with a space that is not ASCII', () => {
  for (const [where, name] of [
    ['inside', '機能\u3000追加'],
    ['at its end', 'main\u00a0'],
    ['that ends a line', 'a\u2028b'],
  ]) {
    it(`${where} keeps its parked changes and its place among the recent ones`, async () => {
      const repo = diverged();
      await repo.roundTrip(create(name));
      await repo.write({ f: 'mine' }).roundTrip(to('topic', { localChanges: 'park' }));
      assert.deepEqual((await (await repo.service()).parked())[0]?.branch, name);
      assert.deepEqual((await recentNames(await opened(repo))).slice(0, 2), ['topic', name]);
      await repo.run(to('-'));
      assert.equal(repo.read('f'), 'mine');
    });
  }
});

describe('settings from the git manual', () => {
  it('park with a committer but no author', async () => {
    const repo = mergeable().configure({ 'user.name': '', 'committer.name': 'Committer' });
    await repo.write({ f: 'mine' }).roundTrip({ kind: 'park' });
  });

  it('do without the order file that diff.orderFile names', async () => {
    const repo = mergeable();
    const settings = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'diff.orderFile', GIT_CONFIG_VALUE_0: 'missing' };
    await withEnvironment(settings, async () => {
      assert.equal((await fileHistory(await opened(repo), 'f').next()).value[0].subject, 'Start');
      assert.equal((await (await repo.service()).hunks({ path: 'f', source: 'topic' })).hunks.length, 1);
    });
  });

  it('make no branch in a submodule with submodule.propagateBranches', async () => {
    const repo = withSubmodule().configure({ 'submodule.recurse': 'true', 'submodule.propagateBranches': 'true' });
    await repo.roundTrip({ kind: 'branch', name: 'kept' });
    assert.equal(repo.git('-C', 'sub', 'branch', '--list', 'kept'), '');
  });

  it('bring back only the submodules that submodule.active matches', async () => {
    const repo = withSubmodule();
    repo.git('branch', 'without', 'main~');
    repo.git('config', '--unset', 'submodule.sub.active');
    await repo.run(to('without', { recurseSubmodules: true }));
    repo.configure({ 'submodule.active': 'other' });
    assert.deepEqual(codes(await repo.run(to('topic', { recurseSubmodules: true }))), ['submodules-behind']);
    await repo.undo();
    await repo.configure({ 'submodule.active': 's*' }).run(to('topic', { recurseSubmodules: true }));
    assert.equal(repo.read('sub/s'), 'two\n');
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

describe('a commit that arrives while an undo is running', () => {
  it('stays on its branch', async () => {
    const repo = diverged();
    await repo.run({ kind: 'branch', name: 'kept' });
    const late = repo.git('commit-tree', '-p', 'kept', '-m', 'Late', 'kept^{tree}');
    repo.options = { gitPath: gitWrapper(`[ "$1" = update-ref ] && git branch --force kept ${late}`) };
    await repo.undo({}, 'failed');
    assert.equal(repo.id('kept'), late);
  });
});

describe('a plan that merges', () => {
  it("leaves nothing in git's directory", async () => {
    const repo = diverged().write({ f: 'mine\n' });
    const contents = () => new Checkout(repo.path('.git')).files();
    const before = contents();
    assert.deepEqual((await repo.plan(to('topic', { localChanges: 'merge' }))).conflicts, ['f']);
    assert.deepEqual(contents(), before);
  });
});

/** Pending where the installed git is older. */
function since(version: string, title: string, test) {
  it(`${title}, from git ${version}`, async function () {
    if (!isAtLeast((await opened(Checkout.init())).version, version)) this.skip();
    await test();
  });
}

describe('a newer git', () => {
  const tourOf = async (repo: Checkout) => {
    repo.commit({ f: numbered(20) }).branchWith('topic', { f: numbered(20, { 20: 'topic' }) });
    const stamp = new RefStamp(await opened(repo));
    const before = await stamp.read();
    repo.git('branch', 'other');
    assert.notEqual(await stamp.read(), before);
    await tour(repo);
  };

  since('2.45', 'can keep refs in a reftable', () => tourOf(Checkout.init('--ref-format=reftable')));

  since('2.54', 'can keep refs in another folder', async () => {
    const backend = { GIT_REFERENCE_BACKEND: `files://${newFolder('refs')}` };
    await tourOf(await withEnvironment(backend, () => Checkout.init()));
  });

  since('2.54', 'runs a hook from its settings once, and not for a plan', async () => {
    const repo = diverged().conflict('merge', 'topic');
    const calls = `${repo.root}-calls`;
    repo.configure({ 'hook.count.event': 'post-checkout', 'hook.count.command': `echo >> "${calls}"` });
    await repo.plan({ kind: 'reconflict', paths: ['f'], style: 'diff3' });
    assert.equal(fs.existsSync(calls), false);
    await repo.run({ kind: 'reconflict', paths: ['f'], style: 'diff3' }, 'conflicts');
    assert.equal(fs.readFileSync(calls, 'utf8').split('\n').length, 2);
  });

  since('2.54', "finds a submodule's history where its gitdir setting says", async () => {
    const repo = withSubmodule();
    repo.git('branch', 'without', 'main~');
    await repo.run(to('without', { recurseSubmodules: true }));
    fs.renameSync(repo.path('.git/modules/sub'), repo.path('.git/modules/moved'));
    repo.configure({
      'core.repositoryFormatVersion': '1',
      'extensions.submodulePathConfig': 'true',
      'submodule.sub.gitdir': '.git/modules/moved',
    });
    await repo.run(to('topic', { recurseSubmodules: true }));
    assert.deepEqual([repo.read('sub/s'), repo.status], ['two\n', '']);
  });
});
