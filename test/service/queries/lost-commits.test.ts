import assert from 'node:assert/strict';
import { changesBetween, lostCommits } from '../../../src/checkout/queries';
import { Checkout, diverged } from '../../support/checkout';
import { serviceOn } from './support';

describe('lost commits', () => {
  it('are none while refs keep everything, or before the first commit', async () => {
    for (const repo of [diverged(), Checkout.init()]) assert.deepEqual(await lostCommits(await serviceOn(repo)), []);
  });

  it('are listed by their tip, with their number and the commit that they grew from, once HEAD has left', async () => {
    const repo = diverged();
    const service = await serviceOn(repo);
    repo.git('switch', '--detach');
    repo.commit({ a: 'a' }, 'One').commit({ b: 'b' }, 'Two');
    assert.deepEqual(await lostCommits(service), []);

    repo.git('switch', 'main');
    const [{ id, title, commits, base }, ...others] = await lostCommits(service);
    assert.deepEqual([title, commits, base, others], ['Two', 2, repo.id(), []]);
    assert.deepEqual(
      (await changesBetween(service, base, id)).map(({ path }) => path),
      ['a', 'b'],
    );
    repo.git('tag', 'kept', id);
    assert.deepEqual(await lostCommits(service), []);
  });

  it('grow from nothing when a first commit was amended', async () => {
    const repo = Checkout.init().commit({ f: '1' }, 'First try');
    repo.git('commit', '--amend', '--message=Second try');
    const service = await serviceOn(repo);
    const [{ id, title, base }] = await lostCommits(service);
    assert.deepEqual([title, (await changesBetween(service, base, id))[0].from], ['First try', undefined]);
  });
});
