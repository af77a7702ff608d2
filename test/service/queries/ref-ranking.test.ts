import assert from 'node:assert/strict';
import { branchNameProblem, listRefs, refNamed, suggestedBranchName } from '../../../src/checkout/queries';
import { Checkout } from '../../support/checkout';
import { serviceOn, stateOf } from './support';

function withRefs(...names) {
  const repo = Checkout.init().commit({ f: 'f' });
  repo.feed(names.map((name) => `create refs/${name} HEAD\n`).join(''), 'update-ref', '--stdin');
  return repo;
}
const many = (prefix, length) => Array.from({ length }, (_, at) => `${prefix}${at}`);
const found = (state, text, favourites = []) =>
  listRefs(state, { text, favourites }).refs.map(([ref]) => ref.slice('refs/'.length));

describe('refs in a picker', () => {
  it('rank the whole name, then its start, the start of a part, and anywhere', async () => {
    const ranked = ['tags/fix', 'heads/Fix', 'heads/fixture', 'heads/bug/fix-it', 'heads/affix'];
    const state = await stateOf(withRefs(...ranked));
    assert.deepEqual(found(state, 'fix'), ranked);
    assert.deepEqual(found(state, 'fix BUG'), ['heads/bug/fix-it']);
    assert.deepEqual(found(state, '.*'), []);
  });

  it('put favourites, then recent branches, before their equals but not before a better match', async () => {
    const repo = withRefs('heads/x', 'heads/x-a', 'heads/x-b', 'heads/x-c');
    for (const name of ['x-b', 'main']) repo.git('switch', name);
    const state = await stateOf(repo);
    const favourites = ['refs/heads/x-gone', 'refs/heads/x-c'];
    assert.deepEqual(found(state, 'x', favourites), ['heads/x', 'heads/x-c', 'heads/x-b', 'heads/x-a']);
    assert.deepEqual(listRefs(state, { text: '', favourites }).refs.slice(0, 3), [
      ['refs/heads/x-c', 'favourite'],
      ['refs/heads/x-b', 'recent'],
      ['refs/heads/main', 'branch'],
    ]);
  });

  it('start with some of each kind however many there are, and widen on request', async () => {
    const state = await stateOf(withRefs(...many('heads/b', 100), ...many('remotes/o/r', 20), ...many('tags/v', 20)));
    const first = listRefs(state, { text: '', favourites: [] });
    const count = (kind) => first.refs.filter(([, group]) => group === kind).length;
    assert.deepEqual([count('branch'), count('remote'), count('tag'), first.leftOut], [34, 8, 8, 91]);
    assert.equal(first.refs.find(([, group]) => group === 'tag')[0], 'refs/tags/v19');

    const sizes = (isWide) => {
      const { refs, leftOut, canWiden } = listRefs(state, { text: 'b', favourites: [] }, { isWide });
      return [refs.length, leftOut, canWiden];
    };
    assert.deepEqual(sizes(false), [5, 95, true]);
    assert.deepEqual(sizes(true), [50, 50, false]);
  });

  it('start with a sample of a kind that is too large to browse', async () => {
    const state = await stateOf(withRefs(...many('heads/b', 12), ...many('remotes/o/r', 501), ...many('tags/v', 500)));
    const first = listRefs(state, { text: '', favourites: ['refs/remotes/o/r400'] });
    const count = (kind) => first.refs.filter(([, group]) => group === kind).length;
    assert.deepEqual(['favourite', 'branch', 'remote', 'tag'].map(count), [1, 13, 3, 33]);
    assert.equal(first.leftOut, 964);
  });

  it('are found by an exact name only, a branch before a tag', async () => {
    const state = await stateOf(withRefs('heads/v1', 'tags/v1'));
    assert.deepEqual(
      ['v1', 'refs/tags/v1', 'v', 'V1'].map((name) => refNamed(state, name)),
      ['refs/heads/v1', 'refs/tags/v1', undefined, undefined],
    );
  });
});

describe('the name of a new branch', () => {
  it('must be valid, and neither above nor below another', async () => {
    const state = await stateOf(withRefs('heads/a/b'));
    for (const name of ['a', 'a/b/c']) assert.deepEqual(branchNameProblem(state, name).refs, ['refs/heads/a/b']);
    assert.equal(branchNameProblem(state, 'x..y').code, 'invalid-name');
    for (const name of ['a/c', 'main']) assert.equal(branchNameProblem(state, name), undefined);
  });

  it("is suggested from a remote branch, also when the remote's name has a slash", async () => {
    const service = await serviceOn(withRefs('tags/v1').remote('team/fork', { 'fix/x': 'HEAD' }));
    assert.equal(await suggestedBranchName(service, 'refs/remotes/team/fork/fix/x'), 'fix/x');
    assert.equal(await suggestedBranchName(service, 'refs/tags/v1'), undefined);
  });
});
