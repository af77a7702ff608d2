import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { fairShare } from '../../../src/checkout/snapshots/fair-share';
import { DAY, thinOut } from '../../../src/checkout/snapshots/thinning';
import { diverged } from '../../support/checkout';
import { openNet, STORE, storeHolds, storeSize } from './support';

const many = (folder, count) => Array.from({ length: count }, (_, at) => `${folder}${at}`);
const ids = async ({ service }) => (await service.snapshots()).map(({ id }) => id);

describe('the limits of snapshots', () => {
  it('skips a file over 10 MB, and says so', async () => {
    const repo = diverged().write({ big: '', u: 'new\n' });
    fs.truncateSync(repo.path('big'), 10 * 2 ** 20 + 1);
    const net = await openNet(repo);
    assert.deepEqual(await net.kept(), ['u']);
    assert.deepEqual(await net.skipped(), { 'file-size': ['big'] });
  });

  it('keeps a small file whose staged version is too large', async () => {
    const net = await openNet(
      diverged()
        .stage({ f: 'x'.repeat(99) })
        .write({ f: 'small\n' }),
      { fileBytes: 50 },
    );
    assert.deepEqual(await net.kept(), ['f']);
    assert.deepEqual(await net.skipped(), { 'file-size': ['f'] });
  });

  it('past the number of files, keeps tracked edits and the files beside the flood', async () => {
    const flood = Object.fromEntries(many('src/generated/', 30).map((path) => [path, path]));
    const net = await openNet(diverged().write({ ...flood, f: 'edit\n', 'src/new': 'a', zebra: 'b' }), { files: 4 });
    assert.deepEqual(await net.kept(), ['f', 'src/generated/0', 'src/generated/1', 'src/new', 'zebra']);
    assert.equal((await net.service.snapshots())[0].skipped[0].count, 28);
  });

  it('never chooses more files than the limit, nor fewer', async () => {
    const paths = [...many('', 7), ...many('a/', 20), ...many('a/b/', 3), ...many('c', 9).map((name) => `${name}/x`)];
    for (let most = 0; most <= paths.length; most++) assert.equal(new Set(await fairShare(paths, most)).size, most);
  });

  it('stays within the total size, and lets the snapshot with a loss go last', async () => {
    const repo = diverged().write({ u: randomBytes(100_000) });
    const net = await openNet(repo, { bytes: 350_000 });
    const lost = await net.service.snapshot();
    await (repo.write({ u: null }), net.kept());
    const later = [];
    for (let at = 0; at < 4; at++)
      later.unshift(await (repo.write({ f: randomBytes(100_000) }), net.service.snapshot()));
    assert.deepEqual(await ids(net), [later[0], later[1], lost]);
    assert.ok(storeSize(repo) <= 350_000);
  });

  it('skips untracked files first when the present work alone is too large', async () => {
    const net = await openNet(diverged().write({ a: randomBytes(60_000), f: randomBytes(60_000) }), { bytes: 100_000 });
    assert.deepEqual(await net.kept(), ['f']);
    assert.deepEqual(await net.skipped(), { 'total-size': ['a'] });
  });

  it('expires a snapshot by the time since the tree was like it', async () => {
    const repo = diverged().write({ f: 'ancient\n' });
    const net = await openNet(repo);
    await net.kept();
    const longUnchanged = await (repo.write({ f: 'second\n' }), net.service.snapshot());
    const old = new Date(Date.now() - 15 * DAY);
    for (const id of await ids(net)) fs.utimesSync(repo.path(STORE, 'list', `${id}.json`), old, old);
    repo.git('reset', '--hard');
    assert.deepEqual(await (await openNet(repo)).lost(), ['f']);
    assert.deepEqual(await ids(net), [longUnchanged]);
    assert.equal(storeHolds(repo, 'ancient'), false);
  });

  it('thins out older snapshots, but none that holds a loss', () => {
    const now = 100 * DAY - 1;
    const all = Array.from({ length: 20_000 }, (_, at) => ({
      id: `${at}`,
      until: now - at * 10_000,
      holdsLoss: at === 7777,
    }));
    const surplus = thinOut(all, now, 14);
    const left = all.filter(({ id }) => !surplus.has(id));
    assert.deepEqual(left.slice(0, 100), all.slice(0, 100));
    assert.ok(left.includes(all[7777]));
    assert.ok(left.length < 260, `${left.length} are left`);
    assert.ok(left.every(({ until }, at) => !at || left[at - 1].until - until <= DAY / 6));
  });
});
