import assert from 'node:assert/strict';
import { type Checkout, restore, to } from './checkout';
import { numbered } from './repository';

/** Refuses, brings, parks, returns, restores and resolves one file of a repository like `mergeable`, undoing each step. */
export async function tour(repo: Checkout, name = 'f', edit = (content) => repo.write({ [name]: content })) {
  edit(numbered(20, { 20: 'mine' }));
  const before = repo.state();
  assert.deepEqual((await repo.refused(to('topic'), 'local-changes')).paths, [name]);
  await repo.roundTrip(to('topic', { localChanges: 'park' }));
  await repo.run(to('main'));
  assert.deepEqual(repo.state(), before);
  await repo.roundTrip(to('topic', { localChanges: 'merge' }), 'conflicts');
  await repo.roundTrip({ kind: 'resolve', paths: [name], side: 'theirs' });
  await repo.roundTrip({
    kind: 'restore-hunks',
    path: name,
    source: 'main',
    lines: [{ side: 'current', first: 20, last: 20 }],
  });
  assert.deepEqual(await repo.changes(restore([name], { to: 'both' })), [`${name} overwrite!`]);
  await repo.roundTrip(restore([name], { to: 'both' }));
}
