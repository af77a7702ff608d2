import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, codes, create, diverged, restore, to } from '../support/checkout';

describe('undo', () => {
  it('goes many steps deep, and a new operation ends the chance to redo', async () => {
    const repo = diverged().write({ same: 'edit' });
    const states = [repo.state()];
    for (const request of [to('topic'), restore(['same']), create('new')])
      states.push((await repo.run(request), repo.state()));
    for (const state of states.slice(0, -1).reverse()) assert.deepEqual((await repo.undo(), repo.state()), state);
    await repo.refused(() => repo.undo({}, 'refused'), 'nothing-to-undo');
    await repo.redo();
    await repo.run(create('other'));
    await repo.undo();
    await repo.redo();
    await repo.refused(() => repo.redo({}, 'refused'), 'nothing-to-undo');
  });

  it('gives back raw bytes, whatever the filters', async () => {
    const repo = Checkout.init().commit({
      '.gitattributes': '* text=auto filter=upper',
      edited: 'old\n',
      committed: 'old\n',
    });
    repo.git('config', 'filter.upper.clean', 'tr a-z A-Z');
    repo.commit({ committed: 'mixed\r\nends\n' }).write({ edited: Buffer.from('caf\xe9\r\nx\ry\n', 'latin1') });
    await repo.roundTrip(restore(['edited', 'committed'], { source: 'HEAD~' }));
  });

  it('gives back a staged version that git has since collected', async () => {
    const repo = diverged().stage({ f: 'only staged' }).write({ f: 'later' });
    const before = repo.state();
    await repo.run(restore(['f'], { to: 'both' }));
    repo.collectGarbage();
    await repo.undo();
    assert.deepEqual([repo.state(), repo.git('show', ':f')], [before, 'only staged']);
  });

  it('gives back what a plain switch absorbed', async () => {
    const repo = Checkout.init()
      .commit({ staged: '1', missing: '1', flagged: '1' })
      .branchWith('topic', { staged: '2', missing: '2', flagged: '2' });
    repo.git('update-index', '--assume-unchanged', 'flagged');
    await repo.stage({ staged: '2' }).write({ staged: 'edit', missing: null }).roundTrip(to('topic'));
    await repo.undo();
    await repo.run(to('topic'));
  });

  it('saves nothing for a plain switch, and nothing of other files for a restore', async () => {
    const repo = diverged().write({ same: 'edit' });
    await repo.run(to('topic'));
    await repo.run(restore(['.']));
    assert.deepEqual(
      (await repo.history()).map(({ files }) => files.map(({ path }) => path)),
      [['same'], []],
    );
  });

  it('leaves later work at other paths alone', async () => {
    const repo = diverged();
    await repo.run(to('topic'));
    await repo.stage({ same: 'staged' }).write({ same: 'later', loose: '' }).undo();
    assert.deepEqual([repo.branch, repo.status], ['main', 'MM same\n?? loose']);
  });

  const laterWork = {
    'an edit': (repo) => repo.write({ f: 'later' }),
    'a staged edit': (repo) => repo.stage({ f: 'staged' }).write({ f: 'later' }),
    'a new mode': (repo) => fs.chmodSync(repo.path('f'), 0o755),
    'a folder in its place': (repo) => repo.write({ f: null }).write({ 'f/inside': 'later' }),
    'a deletion': (repo) => repo.write({ f: null }),
  };
  for (const [operation, request] of Object.entries({
    switch: to('topic'),
    restore: restore(['f'], { source: 'topic', to: 'both' }),
  })) {
    for (const [kind, make] of Object.entries(laterWork)) {
      it(`needs force for ${kind} after a ${operation}, and redo brings that back`, async () => {
        const repo = diverged();
        const before = repo.state();
        await repo.run(request);
        make(repo);
        const later = repo.state();
        await repo.refused(() => repo.undo({}, 'refused'), 'changed-since');
        await repo.undo({ force: true });
        assert.deepEqual(repo.state(), before);
        repo.collectGarbage();
        await repo.redo();
        assert.deepEqual(repo.state(), later);
      });
    }
  }

  it('guards a redo in the same way, and keeps what that pushed out', async () => {
    const repo = diverged().write({ f: 'the first' });
    await repo.run(restore(['f']));
    await repo.undo();
    await repo.write({ f: 'second' }).refused(() => repo.redo({}, 'refused'), 'changed-since');
    await repo.redo({ force: true });
    const [{ id, files }] = await repo.history();
    await repo.run({
      kind: 'recover',
      entry: id,
      file: files.find(({ size }) => size === 'the first'.length)?.id ?? '',
    });
    assert.equal(repo.read('f'), 'the first');
  });

  it('switches back after later commits, which stay on their branch', async () => {
    const repo = diverged();
    await repo.run(to('topic'));
    const later = repo.commit({ x: '' }).id();
    await repo.undo();
    assert.deepEqual([repo.branch, repo.status, repo.read('x'), repo.id('topic')], ['main', '', null, later]);
  });

  it('never deletes or resets a branch with later commits', async () => {
    const repo = diverged();
    await repo.run(create('new'));
    const later = repo.commit({ x: '' }).id();
    await repo.refused(() => repo.undo({}, 'refused'), 'changed-since');
    assert.deepEqual(codes(await repo.undo({ force: true })), ['left-alone']);
    assert.deepEqual([repo.branch, repo.id('new'), repo.status], ['main', later, '']);
  });

  it('never strands later commits on a detached HEAD', async () => {
    const repo = diverged();
    await repo.run(to('topic', { detach: true }));
    await repo.commit({ x: '' }).refused(() => repo.undo({ force: true }, 'refused'), 'changed-since');
  });

  it('asks after a switch made in a terminal', async () => {
    const repo = diverged();
    await repo.run(to('topic'));
    repo.git('switch', '--create', 'elsewhere');
    await repo.refused(() => repo.undo({}, 'refused'), 'changed-since');
    await repo.undo({ force: true });
    assert.equal(repo.branch, 'main');
  });

  it('makes a branch again that was deleted since', async () => {
    const repo = diverged();
    const before = repo.state();
    await repo.run(to('topic'));
    repo.git('branch', '--delete', '--force', 'main');
    await repo.undo();
    assert.deepEqual(repo.state(), before);
  });

  it('does not move HEAD during a merge, or onto a branch of another worktree', async () => {
    const repo = diverged();
    await repo.run(to('topic'));
    await repo.conflict('merge', 'main').refused(() => repo.undo({ force: true }, 'refused'), 'operation-in-progress');
    repo.git('merge', '--abort');
    repo.git('worktree', 'add', `${repo.root}-other`, 'main');
    await repo.refused(() => repo.undo({}, 'refused'), 'held-by-worktree');
  });

  it('asks before bringing a conflict back after its merge was committed', async () => {
    const repo = diverged().conflict('merge', 'topic');
    await repo.run({ kind: 'resolve', paths: ['f'], side: 'ours' });
    await repo.commit().refused(() => repo.undo({}, 'refused'), 'changed-since');
  });

  it('takes back only the entry that was meant', async () => {
    const repo = diverged();
    const { entry } = await repo.run(to('topic'));
    await repo.run(create('new'));
    await repo.refused(() => repo.undo({ entry }, 'refused'), 'stale-plan');
  });
});

describe('a switch to what is staged', () => {
  it('is undone with the staging, also when git has noted the index as a tree', async () => {
    const repo = diverged().stage({ f: 'topic\n' });
    repo.git('write-tree');
    await repo.roundTrip(to('topic'));
  });
});

describe('a plan that is expected', () => {
  const stale = async (repo, request, change) => {
    const expect = await repo.plan(request);
    change();
    await repo.refused(() => repo.run(request, 'refused', { expect }), 'stale-plan');
    assert.deepEqual(await repo.history(), []);
  };

  it('is stale when other work would be lost', async () => {
    const repo = diverged().write({ f: 'seen' });
    await stale(repo, to('topic', { localChanges: 'discard' }), () => repo.write({ same: 'unseen' }));
  });

  it('is stale when the same file holds more work', async () => {
    const repo = diverged().write({ f: 'seen' });
    await stale(repo, restore(['f']), () => repo.write({ f: 'more' }));
  });

  it('is stale when more commits would be left', async () => {
    const repo = diverged();
    repo.git('switch', '--detach');
    await stale(repo.commit({ x: '1' }), to('main', { leaveCommits: true }), () => repo.commit({ x: '2' }));
  });

  it('holds through changes that lose nothing more', async () => {
    const repo = diverged().write({ f: 'seen' });
    const expect = JSON.parse(JSON.stringify(await repo.plan(restore(['f']))));
    await repo.write({ f: 'seen', same: 'unrelated' }).run(restore(['f']), 'done', { expect });
  });
});
