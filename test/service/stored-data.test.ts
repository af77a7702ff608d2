import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/folders';
import { Checkout, to } from '../support/checkout';
import { newFolder } from '../support/repository';

/** Nine operations, the last of them undone, with the state before the first and after each. */
function unpack() {
  const repo = new Checkout(newFolder());
  execFileSync('tar', ['--no-same-owner', '-xmpzf', path.join(projectRoot, 'test', 'fixtures', 'journal-v1.tar.gz')], {
    cwd: repo.root,
  });
  return { repo, states: JSON.parse(repo.read('.git/states.json') ?? '') };
}

describe('what format version 1 stored', () => {
  it('can be redone, and undone to its start', async () => {
    const { repo, states } = unpack();
    assert.deepEqual(
      (await repo.history()).map(({ state }) => state),
      ['undone', ...Array(8).fill('done')],
    );
    await repo.redo();
    assert.deepEqual(repo.state(), states.pop());
    for (const state of states.reverse()) {
      await repo.undo();
      assert.deepEqual(repo.state(), state);
    }
  });

  it('has parked changes that come back', async () => {
    const { repo, states } = unpack();
    assert.deepEqual(
      (await (await repo.service()).parked()).map(({ branch }) => branch),
      ['topic'],
    );
    await repo.run(to('topic'));
    assert.deepEqual(repo.state(), states[7]);
  });
});
