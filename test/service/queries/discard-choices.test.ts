import assert from 'node:assert/strict';
import { discardChoices } from '../../../src/checkout/queries';
import { Checkout, diverged } from '../../support/checkout';
import { serviceOn } from './support';

const choicesIn = async (repo, paths = ['.']) => discardChoices(await serviceOn(repo), paths);
const changed = ({ plan }) => plan.changes.map(({ path }) => path);

describe('the question before a discard', () => {
  it('offers the staged changes at those paths as a second answer, by name', async () => {
    const repo = diverged().stage({ f: 'staged', same: 'staged' }).write({ f: 'edit', u: 'new' });
    const { asked, withStaged, needsQuestion } = await choicesIn(repo);
    assert.deepEqual([changed(asked), changed(withStaged), needsQuestion], [['f', 'u'], ['f', 'same', 'u'], true]);
    assert.deepEqual(
      withStaged.staged.map(({ path, from }) => [path, from.oid]),
      [
        ['f', repo.id('HEAD:f')],
        ['same', repo.id('HEAD:same')],
      ],
    );
    assert.equal((await choicesIn(repo, ['u'])).withStaged, undefined);
  });

  it('lists what is staged before the first commit too', async () => {
    const { withStaged } = await choicesIn(Checkout.init().stage({ f: 'staged' }).write({ u: 'new' }));
    assert.deepEqual(
      withStaged.staged.map(({ path, from }) => [path, from]),
      [['f', undefined]],
    );
  });

  it('is asked where all is staged, and not where a file only comes back', async () => {
    assert.equal((await choicesIn(diverged().stage({ f: 'staged' }))).needsQuestion, true);
    assert.equal((await choicesIn(diverged().write({ f: null }))).needsQuestion, false);
  });

  it('does not offer to throw away a merge', async () => {
    const repo = diverged().conflict('merge', 'topic').stage({ same: 'staged' }).write({ u: 'new' });
    assert.equal((await choicesIn(repo)).withStaged, undefined);
  });
});
