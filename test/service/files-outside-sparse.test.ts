import assert from 'node:assert/strict';
import { Checkout, restore, to } from '../support/checkout';

/** The index still flags `out/f` as skipped, which git overlooks only for as long as the file is there. */
function withFileOutside(option) {
  const repo = Checkout.init()
    .commit({ 'in/f': 'main\n', 'out/f': 'committed\n' })
    .branchWith('topic', { 'in/f': 'topic\n' });
  repo.git('sparse-checkout', 'set', '--cone', option, 'in');
  return repo.write({ 'out/f': 'mine\n' });
}

for (const option of ['--no-sparse-index', '--sparse-index'])
  describe(`a file that was saved outside the sparse checkout, with ${option}`, () => {
    for (const [name, request] of Object.entries({
      parked: { kind: 'park' },
      'parked by a switch': to('topic', { localChanges: 'park' }),
      'parked by a switch that stays': to('main', { localChanges: 'park' }),
      discarded: { kind: 'discard', paths: ['.'] },
      'discarded with what is staged': { kind: 'discard', paths: ['.'], staged: true },
      'discarded by a switch': to('topic', { localChanges: 'discard' }),
      restored: restore(['out/f']),
    })) {
      it(`is ${name}, and comes back with undo`, async () => {
        const repo = withFileOutside(option);
        await repo.run(request as never);
        assert.equal(repo.status, '');
        assert.notEqual(repo.read('out/f'), 'mine\n');

        await repo.undo();
        assert.deepEqual([repo.branch, repo.status, repo.read('out/f')], ['main', ' M out/f', 'mine\n']);
      });
    }
  });
