import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, restore, to } from '../support/checkout';
import { numbered } from '../support/repository';
import { tour } from '../support/tour';

describe('file names', () => {
  for (const name of [
    'a b',
    'line\nend',
    '-rf',
    '--upload-pack=x',
    ':(top)x',
    '[ab]*?',
    'back\\slash"',
    'e\u0301',
    '日本語/файл',
    'd/__proto__',
  ]) {
    it(`can be ${JSON.stringify(name)}`, async () => {
      const repo = Checkout.init()
        .commit({ [name]: numbered(20), a: '', é: '' })
        .branchWith('topic', { [name]: numbered(20, { 20: 'topic' }) });
      await tour(repo, name);
      await repo.write({ a: 'bystander', é: 'bystander' }).run(restore([name], { source: 'main' }));
      assert.deepEqual([repo.read('a'), repo.read('é')], ['bystander', 'bystander']);
    });
  }

  it('need not be UTF-8, and two such are not mistaken for each other', async () => {
    const repo = Checkout.init();
    const put = (byte, content) =>
      fs.writeFileSync(Buffer.concat([Buffer.from(repo.path('caf')), Buffer.of(byte)]), content);
    put(0xe8, 'other');
    put(0xe9, numbered(20));
    repo.commit().git('switch', '--create', 'topic');
    put(0xe9, numbered(20, { 20: 'topic' }));
    repo.commit().git('switch', 'main');
    await tour(repo, 'caf\udce9', (content) => put(0xe9, content));
    assert.equal(repo.files()['caf\xe8'], '644 other');
    await repo.refused(restore(['caf\ufffd']), 'no-such-path');
  });

  // Most telling with TMPDIR on a file system that ignores case.
  it('can change only in case', async () => {
    const repo = Checkout.init().commit({ Readme: numbered(20), other: '' });
    repo.git('switch', '--create', 'topic');
    repo.git('mv', 'Readme', 'README');
    repo.commit({ README: numbered(21) }).git('switch', 'main');
    await repo.roundTrip(to('topic'));
    await repo.roundTrip(restore(['.'], { source: 'main', to: 'both' }));
    assert.deepEqual([Object.keys(repo.files()), repo.read('Readme')], [['Readme', 'other'], numbered(20)]);
    await repo.undo();
    repo.write({ README: numbered(21, { 1: 'mine' }) });
    assert.deepEqual((await repo.refused(to('main'), 'local-changes')).paths, ['README']);
    for (const localChanges of ['discard', 'park', 'merge']) {
      await repo.roundTrip(to('main', { localChanges }));
      assert.equal(repo.read('Readme'), numbered(20, localChanges === 'merge' ? { 1: 'mine' } : {}));
      await repo.undo();
    }
  });

  it('can change from file to folder and back', async () => {
    const repo = Checkout.init().commit({ a: 'file', 'b/c': 'folder' });
    repo.git('switch', '--create', 'topic');
    repo.write({ a: null, b: null }).commit({ 'a/d': 'folder', b: 'file' }).git('switch', 'main');
    await repo.roundTrip(to('topic'));
    await repo.roundTrip(restore(['.'], { source: 'main', to: 'both' }));
    assert.deepEqual(Object.keys(repo.files()), ['a', 'b/c']);
  });
});
