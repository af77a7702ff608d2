import assert from 'node:assert/strict';
import { deletedFiles, findDeletedFile } from '../../../src/checkout/queries';
import { Checkout, restore } from '../../support/checkout';
import { numbered } from '../../support/repository';
import { collect, serviceOn } from './support';

const deletedIn = async (repo, folder = '') => collect(deletedFiles(await serviceOn(repo), folder));

describe('deleted files', () => {
  it('are the missing ones, then those deleted on any branch, each with a restore that brings it back', async () => {
    const repo = Checkout.init()
      .commit({ missing: 'missing', removed: 'removed', old: 'old' })
      .branchWith('topic', { 'on-topic': 'on-topic' })
      .commit({ old: null }, 'Delete old');
    repo.git('switch', 'topic');
    repo.commit({ 'on-topic': null }, 'Delete on topic').git('switch', 'main');
    repo.write({ missing: null }).git('rm', 'removed');

    const files = await deletedIn(repo);
    const described = files.map(({ path, deletedBy }) => `${path}: ${deletedBy?.subject}`);
    assert.deepEqual(described.slice(0, 2), ['missing: undefined', 'removed: undefined']);
    assert.deepEqual(described.slice(2).sort(), ['old: Delete old', 'on-topic: Delete on topic']);
    for (const { path, from } of files) {
      await repo.run(restore([path], { ...from, overlay: true }));
      assert.equal(repo.read(path), path);
    }
    assert.equal(repo.status, '?? old\n?? on-topic');
  });

  it('leave out what was renamed, is back, or lies in another folder', async () => {
    const repo = Checkout.init()
      .commit({ 'd/moved': numbered(20), 'd/back': 'b', 'd/gone': 'g', 'e/gone': 'e' })
      .commit({ 'd/moved': null, 'd/here': numbered(20), 'd/back': null, 'd/gone': null, 'e/gone': null })
      .commit({ 'd/back': 'again' });
    assert.deepEqual(
      (await deletedIn(repo, 'd')).map(({ path }) => path),
      ['d/gone'],
    );
  });

  it('are found by name, in the version before the last deletion', async () => {
    const repo = Checkout.init().commit({ f: '1' }).commit({ f: null }).commit({ f: '2' }).commit({ f: null });
    const service = await serviceOn(repo);
    assert.equal((await findDeletedFile(service, 'f')).version.oid, repo.id('HEAD~:f'));
    assert.equal(await findDeletedFile(service, 'never'), undefined);
  });

  it('include a staged file before the first commit, and none outside a sparse checkout', async () => {
    assert.equal((await deletedIn(Checkout.init().stage({ f: 'x' }).write({ f: null })))[0].path, 'f');
    const repo = Checkout.init().commit({ 'in/a': 'a', 'out/b': 'b' });
    await repo.run({ kind: 'sparse', folders: ['in'] });
    assert.deepEqual(await deletedIn(repo), []);
  });
});
