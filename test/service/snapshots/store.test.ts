import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import { projectRoot } from '../../../scripts/support/folders';
import { acquireLock } from '../../../src/checkout/store/lock';
import { problems } from '../../../src/checkout/problems';
import { Checkout, diverged, restore } from '../../support/checkout';
import { useClock } from '../../support/clock';
import { runElsewhere } from '../../support/crash';
import { newFolder } from '../../support/repository';
import { filesBelow, openNet, STORE, storeHolds } from './support';

describe('the store of snapshots', () => {
  const clock = useClock();
  afterEach(() => mock.restoreAll());

  for (const version of [1, 2])
    it(`opens what format version ${version} stored, and restores each snapshot whole`, async () => {
      const repo = new Checkout(newFolder());
      const fixture = path.join(projectRoot, 'test', 'fixtures', `snapshots-v${version}.tar.gz`);
      execFileSync('tar', ['--no-same-owner', '-xmpzf', fixture], { cwd: repo.root });
      const { states, snapshots, losses } = JSON.parse(repo.read('.git/expected.json'));
      // The term of a snapshot counts from the times in it.
      clock.advance(Date.parse(snapshots[0].time) - Date.now());
      const service = await repo.service();
      assert.deepEqual([await service.snapshots(), await service.losses()], [snapshots, losses]);
      const restoreEach = async () => {
        for (const { id } of snapshots) {
          await repo.run({ kind: 'restore-snapshot', id });
          assert.deepEqual(repo.state(), states[id]);
          await repo.undo();
        }
      };
      await restoreEach();
      const today = repo.read('f');
      repo.write({ f: 'today\n' });
      const id = await service.snapshot();
      assert.deepEqual(
        (await service.snapshots()).map((snapshot) => snapshot.id),
        [id, ...Object.keys(states).reverse()],
      );
      // Upkeep has written the records anew.
      assert.deepEqual((await service.snapshots()).slice(1), snapshots);
      repo.write({ f: today });
      await restoreEach();
    });

  it('survives a kill, and removes what the killed run left', async () => {
    const repo = diverged().write({ f: 'first\n' });
    const net = await openNet(repo);
    const first = await net.service.snapshot();
    repo.stage({ f: 'staged\n' }).write({ f: 'half copied\n' });
    for (let killAt = 0; !storeHolds(repo, 'half copied'); killAt++)
      assert.ok((await runElsewhere(repo, 'snapshot', { killAt })).killed);
    repo.write({ f: 'last\n', [`${STORE}/drafts/0123`]: 'half copied' });
    const restarted = await openNet(repo);
    assert.equal(await net.text(await restarted.service.snapshot(), 'f'), 'last\n');
    assert.deepEqual([await net.text(first, 'f'), storeHolds(repo, 'half copied')], ['first\n', false]);
  });

  it('writes nothing on a nearly full disk, and goes on when there is room', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const net = await openNet(repo);
    mock.method(fs, 'statfsSync', () => ({ bsize: 4096, blocks: 1e8, bavail: 1000 }));
    await assert.rejects(net.service.snapshot(), { code: 'cannot-save', message: /nearly full/ });
    assert.equal(fs.existsSync(repo.path(STORE)), false);
    mock.restoreAll();
    assert.deepEqual(await net.kept(), ['f']);
  });

  it('takes one snapshot for two processes that look at once', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const [a, b] = await Promise.all([runElsewhere(repo, 'snapshot'), runElsewhere(repo, 'snapshot')]);
    const [{ id }, ...others] = await (await repo.service()).snapshots();
    assert.deepEqual([a.outcome, b.outcome, others], [id, id, []]);
  });

  it('blocks no operation while it is locked', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const id = await (await repo.service()).snapshot();
    const options = { busy: problems.snapshotsBusy, failed: problems.cannotSnapshot };
    const release = await acquireLock(repo.path(STORE, 'writers'), options);
    await repo.run(restore(['f']), 'done', { withoutUndo: true });
    await repo.run({ kind: 'restore-snapshot', id });
    release();
    assert.equal(repo.read('f'), 'edit\n');
  });

  it('lists neither a damaged snapshot nor a newer one, and keeps the newer one', async () => {
    const repo = diverged();
    const { service } = await openNet(repo);
    const ids = [];
    for (const f of ['one\n', 'two\n', 'three\n']) ids.push(await (repo.write({ f }), service.snapshot()));
    const change = (id, from, to) => {
      const file = `${STORE}/list/${id}.json`;
      repo.write({ [file]: repo.read(file).replace(from, to) });
    };
    change(ids[0], '["work","f"', '["work","../f"');
    change(ids[1], '"version":2', '"version":3');
    assert.deepEqual(
      (await service.snapshots()).map(({ id }) => id),
      [ids[2]],
    );
    await repo.refused({ kind: 'restore-snapshot', id: ids[0] }, 'damaged-record');
    await repo.refused({ kind: 'restore-snapshot', id: ids[1] }, 'unsupported');
    await service.clearHistory();
    assert.deepEqual([storeHolds(repo, 'two'), storeHolds(repo, 'three')], [true, false]);
  });

  it('writes only the rows that changed, and gives each snapshot whole', async () => {
    const repo = diverged().write(
      Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`many/${at}`, `${at}\n`])),
    );
    const net = await openNet(repo);
    const ids = [];
    for (const f of ['one\n', 'two\n', 'three\n']) ids.push(await (repo.write({ f }), net.service.snapshot()));
    const sizeOf = (id) => fs.statSync(repo.path(STORE, 'list', `${id}.json`)).size;
    assert.ok(sizeOf(ids[1]) < sizeOf(ids[0]) / 50);
    const later = await openNet(repo);
    assert.deepEqual([await later.text(ids[1], 'f'), await later.text(ids[2], 'many/7')], ['two\n', '7\n']);

    fs.writeFileSync(repo.path(STORE, 'list', `${ids[0]}.json`), 'damaged');
    const restarted = await openNet(repo);
    assert.equal(await restarted.text(ids[1], 'f'), 'two\n');
    assert.equal((await restarted.kept()).length, 401);
  });

  it('is readable by its owner only', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    await (await repo.service()).snapshot();
    for (const file of [repo.path(STORE), ...filesBelow(repo.path(STORE))])
      assert.equal(fs.statSync(file).mode & 0o077, 0, file);
  });
});
