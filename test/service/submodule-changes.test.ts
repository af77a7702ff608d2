import assert from 'node:assert/strict';
import { Checkout, codes, to } from '../support/checkout';

const recursively = (target, more = {}) => to(target, { recurseSubmodules: true, ...more });

function addSubmodule(repo, library, name) {
  const submodule = (...args) => repo.git('-c', 'protocol.file.allow=always', 'submodule', '--quiet', ...args);
  submodule('add', library.root, name);
  submodule('update', '--init', '--recursive');
  return repo.commit();
}

/** On main, `lib` is a submodule. On `before` there are these files. */
function becameSubmodule(files) {
  const repo = Checkout.init().commit({ f: '', ...files });
  repo.git('branch', 'before');
  repo.git('rm', '--quiet', '-r', '--ignore-unmatch', 'lib');
  return addSubmodule(repo, Checkout.init().commit({ x: 'library' }), 'lib');
}

describe('a submodule', () => {
  for (const [kind, path] of Object.entries({ file: 'lib', folder: 'lib/x' })) {
    it(`gives way to a ${kind}, and the ${kind} to it`, async () => {
      const repo = becameSubmodule({ [path]: 'vendored' });
      await repo.roundTrip(recursively('before'));
      assert.deepEqual([repo.read(path), repo.status], ['vendored', '']);
      await repo.roundTrip(recursively('main'));
      assert.deepEqual([repo.read('lib/x'), repo.status], ['library', '']);
    });
  }

  it("leaves nothing of itself among a folder's files after a discard", async () => {
    const repo = becameSubmodule({ 'lib/x': 'vendored', 'lib/y': 'patch' });
    await repo.roundTrip(to('before', { localChanges: 'discard' }));
    assert.deepEqual(
      ['x', 'y', '.git'].map((name) => repo.read(`lib/${name}`)),
      ['vendored', 'patch', null],
    );
  });

  it('goes and comes back with the one inside it', async () => {
    const outer = addSubmodule(Checkout.init(), Checkout.init().commit({ x: 'inner' }), 'inner');
    const repo = Checkout.init().commit({ f: '' });
    repo.git('branch', 'before');
    await addSubmodule(repo, outer, 'outer').roundTrip(recursively('before'));
    await repo.run(recursively('main'));
    assert.deepEqual([repo.read('outer/inner/x'), repo.status], ['inner', '']);
  });

  it('is said to be behind the side that was taken in a conflict', async () => {
    const repo = becameSubmodule({});
    const library = new Checkout(repo.path('lib'));
    library.branchWith('theirs', { x: 'theirs' }).git('switch', '--quiet', 'theirs');
    repo.branchWith('topic', {});
    library.git('switch', '--quiet', 'main');
    library.commit({ x: 'ours' });
    repo.commit().conflict('merge', 'topic');
    assert.deepEqual(codes(await repo.run({ kind: 'resolve', paths: ['lib'], side: 'theirs' })), ['submodules-behind']);
  });
});
