import assert from 'node:assert/strict';
import { fileParts } from '../../src/checkout/queries';
import { Checkout } from '../support/checkout';
import { numbered } from '../support/repository';

const both = numbered(20, { 2: 'top', 18: 'bottom' });
const edited = () =>
  Checkout.init()
    .commit({ 'd/a': numbered(20), 'd/b': numbered(20), 'd/bin': '1\0', 'd/gone': 'gone\n' })
    .commit({ 'd/a': both, 'd/b': both, 'd/bin': '2\0', 'd/gone': null, 'd/new': 'new\n' });
const parts = (files) => ({ kind: 'restore-parts' as const, source: 'HEAD~', files });

describe('restoring parts of several files', () => {
  it('lists hunks and whole files, and takes the chosen ones as one step', async () => {
    const repo = edited();
    const { files } = await fileParts(await repo.service(), ['d'], { source: 'HEAD~' });
    assert.deepEqual(
      files.map(({ path, action, hunks }) => `${path} ${hunks?.length ?? action}`),
      ['d/a 2', 'd/b 2', 'd/bin overwrite', 'd/gone create', 'd/new delete'],
    );
    const hunk = (file, at) => ({ path: files[file].path, hunks: [files[file].hunks[at].id] });
    await repo.roundTrip(parts([hunk(0, 0), hunk(1, 1), { path: 'd/gone' }, { path: 'd/new' }]));
    assert.deepEqual(
      ['d/a', 'd/b', 'd/bin', 'd/gone', 'd/new'].map((path) => repo.read(path)),
      [numbered(20, { 18: 'bottom' }), numbered(20, { 2: 'top' }), '2\0', 'gone\n', null],
    );
  });

  it('changes no file if a hunk of one is out of date, or a file is named twice', async () => {
    const repo = edited();
    await repo.refused(parts([{ path: 'd/gone' }, { path: 'd/a', hunks: ['no longer'] }]), 'stale-plan');
    await repo.refused(parts([{ path: 'd/a' }, { path: './d/a' }]), 'invalid-request');
    await repo.refused(parts([{ path: 7 }]), 'invalid-request');
  });
});
