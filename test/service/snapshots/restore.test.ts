import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import type { Request } from '../../../src/checkout';
import { Checkout, diverged, withSubmodule } from '../../support/checkout';
import { filesBelow, openNet, sh, STORE } from './support';

const back = (id, more = {}): Request => ({ kind: 'restore-snapshot', id, ...more });
const WIPE = 'git reset -q --hard; git clean -qfd; git gc -q --prune=now';

async function kept(repo: Checkout, script: string) {
  sh(repo, script);
  return (await repo.service()).snapshot();
}

const WORK = {
  'raw bytes over a staged version': `echo staged > f; git add f; printf 'a\\r\\n\\377\\0' > f`,
  'modes and links': 'chmod 751 f; mkdir d; echo u > d/u; chmod 600 d/u; ln -s nowhere link; ln -s f l2; git add l2',
  'deletions, staged and not': 'rm f; git rm -q same',
  'a staged rename and an intent to add': 'git mv f g; echo n > n; git add -N n',
  'a file that left only the index': 'git rm -q --cached f',
  'a staged file that was then deleted': 'echo n > n; git add n; rm n',
  'a folder in place of a file': 'rm f; mkdir f; echo in > f/in',
  'a staged folder in place of a file': 'rm f; mkdir f; echo in > f/in; git add -A',
  'odd names': `echo 1 > ./-x; echo 2 > ':(top)*'; echo 3 > "$(printf 'a\\nb')"; git add -A; echo 4 > "$(printf '\\377')"`,
  'a large file': 'seq 400000 > big; git add big; echo more >> big',
};

describe('restoring a snapshot', () => {
  for (const [name, script] of Object.entries(WORK)) {
    it(`brings back ${name}, and can be undone`, async () => {
      const repo = diverged();
      const id = await kept(repo, script);
      const before = repo.state();
      sh(repo, WIPE);
      await repo.roundTrip(back(id));
      assert.deepEqual(repo.state(), before);
    });
  }

  it('brings back the conflicts and resolutions of an aborted merge', async () => {
    const repo = diverged().conflict('merge', 'topic');
    const id = await kept(repo, 'echo resolved > f');
    const stages = repo.git('ls-files', '--stage');
    repo.git('merge', '--abort');
    await repo.roundTrip(back(id));
    assert.deepEqual([repo.read('f'), repo.git('ls-files', '--stage')], ['resolved\n', stages]);
  });

  it('works before the first commit', async () => {
    const repo = Checkout.init();
    const id = await kept(repo, 'echo a > a; git add a; echo b > b');
    sh(repo, 'git rm -qf a; rm b');
    await repo.roundTrip(back(id));
    assert.equal(repo.status, 'A  a\n?? b');
  });

  it('leaves HEAD and later files alone, on another branch', async () => {
    const repo = diverged();
    const id = await kept(repo, 'echo edit > f');
    sh(repo, 'git checkout -qf topic; echo later > later; echo later > same');
    await repo.run(back(id));
    assert.deepEqual([repo.branch, repo.read('f'), repo.status], ['topic', 'edit\n', ' M f\n M same\n?? later']);
  });

  it('takes some files or folders, or only one of the two places', async () => {
    const repo = diverged();
    const id = await kept(repo, 'echo staged > f; git add f; echo later > f; mkdir d; echo u > d/u; echo v > v');
    sh(repo, WIPE);
    await repo.run(back(id, { paths: ['d'] }));
    assert.equal(sh(repo, 'git status -suall'), '?? d/u');
    await repo.run(back(id, { paths: ['f'], to: 'worktree' }));
    assert.equal(sh(repo, 'git show :f; cat f; git restore f'), 'main\nlater');
    await repo.run(back(id, { paths: ['f'], to: 'index' }));
    assert.equal(sh(repo, 'git show :f; cat f'), 'staged\nmain');
  });

  it('names the work that it overwrites, in the file or the index, and holds to what was shown', async () => {
    const repo = diverged();
    const id = await kept(repo, 'echo one > f; echo one > same; echo one > u');
    sh(repo, 'echo two > same; git add same; echo one > same; git restore f; echo two > u');
    assert.deepEqual(await repo.changes(back(id)), ['f overwrite', 'same overwrite!', 'u overwrite!']);
    const expect = await repo.plan(back(id));
    repo.write({ f: 'unseen\n' });
    await repo.refused(() => repo.run(back(id), 'refused', { expect }), 'stale-plan');
    await repo.roundTrip(back(id));
  });

  it('writes no object for a plan, and no entry where nothing differs', async () => {
    const repo = diverged();
    const id = await kept(repo, 'echo staged > f; git add f');
    assert.equal((await repo.run(back(id))).entry, undefined);
    sh(repo, WIPE);
    const objects = repo.git('count-objects');
    assert.deepEqual(await repo.changes(back(id)), ['f overwrite']);
    assert.equal(repo.git('count-objects'), objects);
  });

  it('can be undone and redone after the snapshot has gone', async () => {
    const repo = diverged();
    const id = await kept(repo, 'echo staged > f; git add f; echo later > f');
    const before = repo.state();
    sh(repo, WIPE);
    await repo.run(back(id));
    fs.rmSync(repo.path(STORE), { recursive: true });
    await repo.undo();
    repo.git('gc', '--quiet', '--prune=now');
    await repo.redo();
    assert.deepEqual(repo.state(), before);
  });

  it('leaves a skipped file alone, and keeps an index flag', async () => {
    const repo = diverged();
    sh(repo, 'seq 100 > same; git add same; seq 200 > same; git update-index --assume-unchanged f; echo edit > f');
    const id = await (await openNet(repo, { fileBytes: 300 })).service.snapshot();
    repo.write({ f: 'main\n', same: 'today\n' });
    await repo.run(back(id));
    assert.equal(sh(repo, 'cat f same; git ls-files -v f'), 'edit\ntoday\nh f');
  });

  it('does not write through a link that has replaced a folder', async () => {
    const repo = diverged();
    const id = await kept(repo, 'mkdir d; echo u > d/u');
    sh(repo, 'rm -r d; mkdir ../outside; ln -s ../outside d');
    assert.deepEqual(await repo.changes(back(id)), ['d delete!', 'd/u create']);
    await repo.roundTrip(back(id));
    assert.deepEqual(fs.readdirSync(repo.path('../outside')), []);
  });

  it('puts back the staged commit of a submodule, and leaves its files alone', async () => {
    const repo = withSubmodule();
    const id = await kept(repo, 'git -C sub checkout -q main; git add sub');
    repo.git('reset', '--quiet');
    await repo.roundTrip(back(id));
    assert.equal(repo.status, 'M  sub');
  });

  it('refuses an unknown snapshot or path, and a damaged copy', async () => {
    const repo = diverged();
    const id = await kept(repo, 'echo one > f; echo two > u');
    sh(repo, WIPE);
    for (const other of ['000009-00', '../present', '']) await repo.refused(back(other), 'no-such-snapshot');
    await repo.refused(back(id, { paths: ['same'] }), 'no-such-path');
    await repo.refused(back(id, { paths: ['../f'] }), 'outside-repository');
    const copy = filesBelow(repo.path(STORE, 'objects')).find((file) => fs.readFileSync(file, 'utf8') === 'one\n');
    fs.writeFileSync(copy, 'eno\n');
    assert.deepEqual((await repo.refused(back(id), 'damaged-record')).paths, ['f']);
    await repo.run(back(id, { paths: ['u'] }));
  });
});
