import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import type { Outcome } from '../../src/checkout';
import { newFolder } from '../support/repository';
import { forked, releaseAll, restore, to, WindowsCheckout, withSubmodule } from './support/checkout';

const files = (text: string) => ({ a: text, m: text, z: text });
const threeChanges = () => WindowsCheckout.with({ main: files('1\n'), topic: { ...files('2\n'), z: null } });

/** While the files are held the call names them and changes nothing. Then it works. */
async function waitsFor(repo: WindowsCheckout, held: string[], call: (service) => Promise<Outcome>, as?) {
  const [before, service] = [repo.state(), await repo.service()];
  for (const name of held) await repo.hold(name, as);
  const { problem } = await call(service);
  await releaseAll();
  assert.deepEqual([problem?.code, problem?.paths], ['in-use', held], problem?.message);
  assert.deepEqual(repo.state(), before);
  assert.equal((await call(service)).status, 'done');
}

describe('files that another program has open', () => {
  afterEach(releaseAll);

  for (const as of ['viewer', 'exclusive']) {
    it(`stop a switch that git calls a success (${as})`, async () => {
      const repo = threeChanges();
      await waitsFor(repo, as === 'viewer' ? ['m', 'z'] : ['m'], (service) => service.run(to('topic')), as);
      assert.deepEqual([repo.read('m'), repo.read('z'), (await repo.history()).length], ['2\r\n', null, 1]);
    });
  }

  it('stop a restore, its undo and its redo, and are all named at once', async () => {
    const repo = threeChanges().write(files('mine\n'));
    await waitsFor(repo, ['m', 'z'], (service) => service.run(restore(['.'])));
    await waitsFor(repo, ['m'], (service) => service.undo());
    assert.deepEqual(
      ['a', 'm', 'z'].map((name) => repo.read(name)),
      Array(3).fill('mine\n'),
    );
    await waitsFor(repo, ['m'], (service) => service.redo());
  });

  it('are named when they cannot even be saved', async () => {
    await waitsFor(forked().write({ f: 'mine\n' }), ['f'], (service) => service.run(restore(['f'])), 'exclusive');
  });

  it('are replaced if the program allows it', async () => {
    const repo = forked().write({ f: 'mine\n' });
    await repo.hold('f', 'scanner');
    await repo.run(restore(['f']));
    await releaseAll();
    assert.deepEqual([repo.read('f'), Object.keys(repo.files())], ['main\r\n', ['f', 'same']]);
  });

  it('stop a submodule from moving', async () => {
    const { repo, library } = withSubmodule();
    await library.hold('s');
    const { problem } = await repo.run({ kind: 'update-submodules', paths: ['sub'] }, 'refused');
    assert.deepEqual([problem?.code, problem?.paths, library.branch], ['in-use', ['sub/s'], 'main']);
  });

  it('keep a worktree whole, while a terminal in it keeps only its folder', async () => {
    const [repo, other] = [forked(), new WindowsCheckout(newFolder())];
    await repo.run({ kind: 'add-worktree', target: 'topic', folder: other.root });
    const release = await other.hold('same');
    assert.deepEqual((await repo.undo({}, 'refused')).problem?.paths, [other.path('same')]);
    assert.equal(other.read('f'), 'topic\r\n');
    await release();
    await other.hold('.', 'terminal');
    await repo.undo();
    assert.deepEqual(fs.readdirSync(other.root), []);
  });

  it('are waited for when they are the journal’s, and never taken for damaged', async () => {
    const repo = forked().write({ f: 'mine\n' });
    const { entry } = await repo.run(restore(['f']));
    const record = `.git/switchback/entries/${entry}/record.json`;
    const release = await repo.hold(record, 'exclusive');
    assert.deepEqual((await repo.undo({}, 'refused')).problem?.paths, [record]);
    setTimeout(() => void release(), 100);
    await repo.undo();
    assert.equal(repo.read('f'), 'mine\n');
  });
});
