import assert from 'node:assert/strict';
import { restSnapshots } from '../../../src/checkout/internal';
import { Checkout, diverged, restore, to } from '../../support/checkout';
import { numbered } from '../../support/repository';
import { openNet, sh, storeHolds } from './support';

describe('snapshots beside operations', () => {
  const OURS = {
    'a discard': (repo: Checkout) => repo.run(restore(['f'], { to: 'both' })),
    'a discarding switch': (repo: Checkout) => repo.run(to('topic', { localChanges: 'discard' })),
    parking: (repo: Checkout) => repo.run({ kind: 'park' }),
    'an unstage': (repo: Checkout) => repo.run(restore(['f'], { to: 'index' })),
  };
  for (const [name, act] of Object.entries(OURS)) {
    it(`takes ${name}, its undo and its redo for no loss, from whichever window`, async () => {
      const repo = diverged().stage({ f: 'staged\n' }).write({ f: 'edit\n', u: 'new\n' });
      const net = await openNet(repo);
      for (const step of [async () => {}, () => act(repo), () => repo.undo(), () => repo.redo()]) {
        await step();
        assert.deepEqual(await net.lost(), []);
      }
    });
  }

  const NO_EXCUSE = {
    'an unstage': (repo: Checkout) => repo.run(restore(['f'], { to: 'index' })),
    'a discard that was undone': (repo: Checkout) => repo.run(restore(['f'])).then(() => repo.undo()),
    'parking that has ended': async (repo: Checkout) => {
      await repo.run(to('topic', { localChanges: 'park' }));
      await repo.run(to('main'));
    },
  };
  for (const [name, act] of Object.entries(NO_EXCUSE)) {
    it(`does not take ${name} for an excuse of a reset`, async () => {
      const repo = diverged().stage({ f: 'staged\n' }).write({ f: 'staged\nedit\n' });
      const net = await openNet(repo);
      await net.kept();
      await act(repo);
      repo.git('reset', '--hard');
      assert.deepEqual(await net.lost(), ['f']);
    });
  }

  const BROUGHT = {
    'an edit that merges': "sed -i '1s/.*/my own line/' f",
    'a staged edit that merges': "sed -i '1s/.*/my own line/' f; git add f",
    'an edit over a staged one': "sed -i '1s/.*/my first try/' f; git add f; sed -i '1s/.*/another line/' f",
    'an edit that only removes lines': "sed -i '1,5d' f",
    'an edit that conflicts': "sed -i '20s/.*/my own line/' f",
    'a removal that conflicts': "sed -i '17,20d' f",
    'a binary file that conflicts': "printf '\\0mine' > binary",
    'an edit of a file that the branch deletes': 'echo my own line >> deleted',
    'an edit of a file that the branch renames': 'echo my own line >> renamed',
  };
  for (const [name, script] of Object.entries(BROUGHT))
    it(`takes bringing ${name} for no loss, and for no excuse of a reset before the next look or after it`, async () => {
      const renamed = numbered(30).replace(/^/gm, 'other ');
      const base = Checkout.init()
        .commit({ f: numbered(20), binary: '\0base', deleted: 'base\n', renamed })
        .branchWith('topic', {
          f: numbered(20, { 20: 'x' }),
          binary: '\0x',
          deleted: null,
          renamed: null,
          new: renamed,
        });
      for (const isSeen of [false, true]) {
        const repo = base.copy();
        sh(repo, script);
        const net = await openNet(repo);
        await net.kept();
        assert.ok((await (await repo.service()).run(to('topic', { localChanges: 'merge' }))).entry);
        if (isSeen) assert.deepEqual(await net.lost(), []);
        repo.git('reset', '--hard');
        assert.equal((await net.lost()).length, 1);
      }
    });

  for (const [name, act] of Object.entries({
    'taking a side': (repo) => repo.run({ kind: 'resolve', paths: ['f'], side: 'ours' }),
    discarding: (repo) => repo.run({ kind: 'discard', paths: ['f'], staged: true }),
    undoing: (repo) => repo.undo(),
  }))
    it(`takes ${name} for no loss after brought work has met a conflict`, async () => {
      const repo = diverged().write({ f: 'edit\n' });
      const net = await openNet(repo);
      await net.kept();
      await (await repo.service()).run(to('topic', { localChanges: 'merge' }));
      await net.kept();
      assert.equal((await act(repo)).status, 'done');
      assert.deepEqual(await net.lost(), []);
    });

  it('lifts the mark of work that came back and was discarded by us before the next look', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('reset', '--hard');
    assert.deepEqual(await net.lost(), ['f']);
    await repo.write({ f: 'edit\n' }).run(restore(['f']));
    assert.deepEqual(await net.lost(), []);
  });

  it('takes dropping a parked set for no loss, unless git does it', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const net = await openNet(repo);
    await net.kept();
    await (await repo.run({ kind: 'park' }), net.kept());
    await repo.run({ kind: 'drop-parked', id: (await net.service.parked())[0].id });
    assert.deepEqual(await net.lost(), []);
    await (await repo.undo(), net.kept());
    repo.git('stash', 'drop');
    assert.deepEqual(await net.lost(), ['f']);
  });

  it('still finds a loss beside an operation, and after one on the same file', async () => {
    const repo = diverged().write({ f: 'edit\n', u: 'new\n' });
    const net = await openNet(repo);
    await net.kept();
    await repo.run(restore(['f']));
    sh(repo, 'rm u');
    assert.deepEqual(await net.lost(), ['u']);
    await repo.undo();
    await net.kept();
    repo.git('reset', '--hard');
    assert.deepEqual(await net.lost(), ['f', 'u']);
  });

  it('is no undo step, and goes with Clear History', async () => {
    const repo = diverged().write({ f: 'secret\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('reset', '--hard');
    await net.kept();
    await repo.refused(() => repo.undo({}, 'refused'), 'nothing-to-undo');
    await (await repo.service()).clearHistory();
    assert.deepEqual([await net.service.snapshots(), await net.lost(), storeHolds(repo, 'secret')], [[], [], false]);
  });

  it('finds no loss in the time that snapshots were off', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const net = await openNet(repo);
    await net.kept();
    await restSnapshots(net.service);
    repo.git('reset', '--hard');
    assert.deepEqual([await net.lost(), (await net.service.snapshots()).length], [[], 1]);
  });

  it('keeps a new worktree that holds snapshots from being undone', async () => {
    const repo = diverged();
    const folder = repo.path('../beside');
    await repo.run({ kind: 'add-worktree', target: 'topic', folder });
    const beside = new Checkout(folder).write({ f: 'edit\n' });
    await (await beside.service()).snapshot();
    beside.git('reset', '--hard');
    await repo.undo({}, 'refused');
    await (await beside.service()).clearHistory();
    await repo.undo();
  });
});
