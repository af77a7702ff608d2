import assert from 'node:assert/strict';
import { namesAcross, planSwitchAll, remotesOf } from '../../../src/checkout/queries';
import { Checkout, diverged } from '../../support/checkout';
import { newFolder } from '../../support/repository';
import { stateOf } from './support';

describe('switching all repositories', () => {
  let repos, states;
  const named = (state) => Object.keys(repos)[states.indexOf(state)];

  before(async () => {
    const [local, there, lacking, twin] = [diverged(), diverged(), Checkout.init().commit(), new Checkout(newFolder())];
    there.git('switch', 'topic');
    lacking.git('tag', 'topic');
    local.git('worktree', 'add', '--quiet', '--detach', twin.root);
    repos = { local, remote: diverged().clone(), there, lacking, blocked: diverged().write({ f: 'mine' }), twin };
    states = await Promise.all(Object.values(repos).map((repo) => stateOf(repo)));
  });

  it('lists a name once, with those that have it here or on a remote', async () => {
    const remotes = new Map(await Promise.all(states.map(async (state) => [state, await remotesOf(state.service)])));
    assert.deepEqual(
      namesAcross(remotes, 'tpoic').map(({ name, holders }) => [name, holders.map(named)]),
      [['topic', ['local', 'remote', 'there', 'blocked', 'twin']]],
    );
  });

  it('checks all first, and says why each stays behind', async () => {
    const { going, there, staying } = await planSwitchAll(states, 'topic', () => ({}));
    assert.deepEqual([going.map(({ state }) => named(state)), there.map(named)], [['local', 'remote'], ['there']]);
    assert.deepEqual(
      staying.map(({ state, problem }) => [named(state), problem?.code]),
      [
        ['lacking', undefined],
        ['blocked', 'local-changes'],
        ['twin', 'held-by-worktree'],
      ],
    );
    assert.equal(repos.local.branch, 'main');
  });

  it('parks only where changes are in the way', async () => {
    const { going } = await planSwitchAll(states, 'topic', () => ({ whenInTheWay: 'park' }));
    assert.deepEqual(
      going.map(({ request }) => request.localChanges),
      [undefined, undefined, 'park'],
    );
  });
});
