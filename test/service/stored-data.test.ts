import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/folders';
import { Checkout, restore, to } from '../support/checkout';
import { newFolder } from '../support/repository';

/** A journal, with the state before the first operation and after each. */
function unpack(version) {
  const repo = new Checkout(newFolder());
  const archive = path.join(projectRoot, 'test', 'fixtures', `journal-v${version}.tar.gz`);
  execFileSync('tar', ['--no-same-owner', '-xmpzf', archive], { cwd: repo.root });
  return { repo, states: JSON.parse(repo.read('.git/states.json') ?? '') };
}

describe('what format version 2 stored of a fetched, a renamed and a deleted branch', () => {
  it('can be undone to its start, and redone', async () => {
    const { repo, states } = unpack('2-branches');
    const now = () => ({ ...repo.state(), config: repo.git('config', '--local', '--list').split('\n').sort() });
    for (const state of states.slice(0, -1).reverse()) {
      await repo.undo();
      assert.deepEqual(now(), state);
    }
    for (const state of states.slice(1)) {
      await repo.redo();
      assert.deepEqual(now(), state);
    }
  });
});

for (const version of [1, 2]) {
  describe(`what format version ${version} stored`, () => {
    it('can be redone, undone to its start, and redone again', async () => {
      const { repo, states } = unpack(version);
      assert.deepEqual(
        (await repo.history()).map(({ state }) => state),
        ['undone', ...Array(states.length - 2).fill('done')],
      );
      await repo.redo();
      assert.deepEqual(repo.state(), states.at(-1));
      for (const state of states.slice(0, -1).reverse()) {
        await repo.undo();
        assert.deepEqual(repo.state(), state);
      }
      for (const state of states.slice(1)) {
        await repo.redo();
        assert.deepEqual(repo.state(), state);
      }
    });

    it('stays in order beside a new operation', async () => {
      const { repo, states } = unpack(version);
      await repo.write({ f: 'new work' }).run(restore(['f']));
      await repo.redo({}, 'refused');
      await repo.undo();
      assert.equal(repo.read('f'), 'new work');
      repo.git('restore', 'f');
      await repo.undo();
      assert.deepEqual(repo.state(), states.at(-3));
    });

    it('has parked changes that come back', async () => {
      const { repo, states } = unpack(version);
      assert.deepEqual(
        (await (await repo.service()).parked()).map(({ branch }) => branch),
        ['topic'],
      );
      await repo.run(to('topic'));
      assert.deepEqual(repo.state(), states.at(-3));
    });
  });
}
