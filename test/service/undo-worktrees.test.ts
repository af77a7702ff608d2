import assert from 'node:assert/strict';
import { Checkout, codes, diverged, restore, to } from '../support/checkout';
import { runElsewhere } from '../support/crash';
import { newFolder } from '../support/repository';

describe('undo of a new worktree', () => {
  it('leaves one whose own history holds work', async () => {
    const [repo, other] = [diverged(), new Checkout(newFolder())];
    await repo.run({ kind: 'add-worktree', target: 'topic', folder: other.root });
    await other.write({ f: 'precious' }).run(restore(['f']));
    assert.deepEqual(codes(await repo.undo({ force: true })), ['left-alone']);
    await other.undo();
    assert.equal(other.read('f'), 'precious');
  });

  it('keeps the commits made there after a crash', async () => {
    const [repo, other] = [diverged(), new Checkout(newFolder())];
    repo.hook('post-checkout', 'kill -9 0');
    const request = { kind: 'add-worktree', target: 'topic', detach: true, folder: other.root };
    assert.ok((await runElsewhere(repo, request)).killed);
    const commit = other.commit({ later: '' }).id();
    await repo.undo({ force: true });
    repo.collectGarbage();
    assert.equal(repo.git('cat-file', '-t', commit), 'commit');
  });
});

describe('worktrees', () => {
  it("of a bare clone can switch to the clone's own branch", async () => {
    const other = new Checkout(newFolder());
    diverged().clone('--bare').git('worktree', 'add', '--quiet', other.root, 'topic');
    await other.roundTrip(to('main'));
  });

  it("on a detached HEAD do not take each other's parked work", async () => {
    const [repo, other] = [diverged(), new Checkout(newFolder())];
    repo.git('worktree', 'add', '--quiet', '--detach', other.root);
    await other.write({ draft: 'mine' }).run(to('topic', { localChanges: 'park' }));
    await repo.run(to('main', { detach: true }));
    await other.run(to('main', { detach: true }));
    assert.deepEqual([repo.read('draft'), other.read('draft')], [null, 'mine']);
  });
});
