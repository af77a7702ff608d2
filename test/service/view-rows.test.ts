import assert from 'node:assert/strict';
import { ShownRows } from '../../src/ui/parts/shown-rows';

/** A view of `tree`, with the groups in `opened` expanded. */
async function show(tree, opened = Object.keys(tree)) {
  const read = [];
  const rows = new ShownRows<{ id: string; look?: string }>({
    childrenOf(parent) {
      read.push(parent?.id);
      if (!parent) return Object.keys(tree).map((id) => ({ id }));
      if (tree[parent.id] instanceof Error) throw tree[parent.id];
      return Object.entries(tree[parent.id]).map(([id, look]) => ({ id, ...(look && { look }) }));
    },
    idOf: ({ id }) => id,
    lookOf: ({ look = '' }) => look,
  });
  for (const group of await rows.childrenOf(undefined)) if (opened.includes(group.id)) await rows.childrenOf(group);
  return { rows, read, redrawn: async () => (await rows.update()).map((row) => row?.id ?? 'everything') };
}

describe('the rows of a view', () => {
  let tree;
  beforeEach(() => (tree = { local: { main: 'current', topic: '' }, tags: { v1: '' } }));

  it('are left alone when nothing has changed', async () => assert.deepEqual(await (await show(tree)).redrawn(), []));

  it('are redrawn one by one when they look different, and stay the same objects', async () => {
    const { rows, redrawn } = await show(tree);
    const main = rows.find('main');
    tree.local = { main: '', topic: 'current' };
    assert.deepEqual(await redrawn(), ['main', 'topic']);
    assert.equal(rows.find('main'), main);
    assert.deepEqual(main, { id: 'main' });
  });

  it('have only their own group redrawn when one comes, goes or moves', async () => {
    const { rows, redrawn } = await show(tree);
    const topic = rows.find('topic');
    for (const local of [
      { main: '', new: '', topic: '' },
      { main: '', topic: '' },
      { topic: '', main: '' },
    ]) {
      tree.local = local;
      assert.deepEqual(await redrawn(), ['local']);
      assert.equal(rows.find('topic'), topic);
    }
    assert.equal(rows.find('new'), undefined);
  });

  it('are ready before the editor redraws a group, and are not read for a group that was never opened', async () => {
    const { rows, read, redrawn } = await show(tree, ['local']);
    tree.remotes = {};
    assert.deepEqual(await redrawn(), ['everything']);
    assert.ok(!read.includes('tags'));
    read.length = 0;
    assert.equal((await rows.childrenOf(rows.find('local'))).length, 2);
    assert.deepEqual(read, []);
  });

  it('pass a failure on to the editor, and recover', async () => {
    const { rows, redrawn } = await show(tree);
    tree.tags = new Error('unreadable');
    assert.deepEqual(await redrawn(), ['tags']);
    await assert.rejects(rows.childrenOf(rows.find('tags')), /unreadable/);
    tree.tags = { v2: '' };
    await redrawn();
    assert.deepEqual(await rows.childrenOf(rows.find('tags')), [{ id: 'v2' }]);
  });
});
