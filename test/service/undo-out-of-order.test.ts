import assert from 'node:assert/strict';
import { create, diverged, restore, to } from '../support/checkout';

const only = ({ entry }, more = {}) => ({ entry, outOfOrder: true, ...more });
const states = async (repo) => (await repo.history()).map(({ state }) => state);

describe('undo of an older entry', () => {
  it('leaves later operations alone, and asks nothing', async () => {
    const repo = diverged().write({ same: 'precious' });
    const first = await repo.run(restore(['same']));
    await repo.run(to('topic'));
    await repo.undo(only(first));
    assert.deepEqual([repo.branch, repo.read('same'), await states(repo)], ['topic', 'precious', ['done', 'undone']]);
    await repo.redo();
    assert.deepEqual([repo.branch, repo.status], ['topic', '']);
  });

  it('is passed over by the next plain undo', async () => {
    const repo = diverged().write({ f: 'one', same: 'two' });
    await repo.run(restore(['f']));
    const second = await repo.run(restore(['same']));
    await repo.run({ kind: 'branch', name: 'new' });
    await repo.undo(only(second));
    await repo.undo();
    await repo.undo();
    assert.deepEqual([repo.read('f'), repo.read('same'), repo.git('branch', '--list', 'new')], ['one', 'two', '']);
  });

  it('asks where a later one touched the same file, even if it left the same bytes', async () => {
    const repo = diverged().write({ f: 'first' });
    const first = await repo.run(restore(['f']));
    await repo.write({ f: 'second' }).run(restore(['f']));
    assert.deepEqual((await repo.refused(() => repo.undo(only(first), 'refused'), 'changed-since')).paths, ['f']);
    await repo.undo(only(first, { force: true }));
    assert.equal(repo.read('f'), 'first');
  });

  it('asks where a later one moved HEAD too', async () => {
    const repo = diverged();
    const first = await repo.run(to('topic'));
    await repo.run(create('new'));
    assert.deepEqual((await repo.refused(() => repo.undo(only(first), 'refused'), 'changed-since')).refs, ['HEAD']);
  });

  it('is refused for an entry that is undone or unknown', async () => {
    const repo = diverged();
    const first = await repo.run(to('topic'));
    await repo.undo();
    for (const options of [only(first), only({ entry: '../..' })])
      await repo.refused(() => repo.undo(options, 'refused'), 'nothing-to-undo');
  });
});
