import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { open } from '../../src/checkout';
import { Checkout, diverged, to } from '../support/checkout';

/** The git folder is `.store`, inside the working tree. */
function home() {
  const repo = diverged();
  fs.renameSync(repo.path('.git'), repo.path('.store'));
  return repo
    .write({ '.git': 'gitdir: .store\n', f: 'edit', letter: 'private' })
    .configure({ 'core.worktree': repo.root });
}

describe('a home folder in git', () => {
  it('keeps its untracked files when they are not shown', async () => {
    const repo = home().configure({ 'status.showUntrackedFiles': 'no' });
    await repo.run(to('topic', { localChanges: 'park' }));
    assert.deepEqual([repo.read('letter'), repo.git('stash', 'show', '-u', '--name-only')], ['private', 'f']);
  });

  it('never has its git folder parked', async () => {
    const repo = home();
    await repo.run({ kind: 'park' });
    assert.equal(repo.git('stash', 'show', '-u', '--name-only'), 'f\nletter');
  });

  it('can be opened at a git folder that the files do not point to', async () => {
    const repo = home().write({ '.git': null });
    const service = await open(repo.path('.store'));
    assert.equal((await service.run(to('topic', { localChanges: 'discard' }))).status, 'done');
    assert.equal(repo.read('f'), 'topic\n');
    await service.undo();
    assert.equal(repo.read('f'), 'edit');
  });
});

describe('another repository in the way', () => {
  it('is never discarded', async () => {
    const repo = Checkout.init().commit({ f: '' }).branchWith('topic', { inner: 'a file' });
    repo.git('init', '--quiet', 'inner');
    await repo.write({ 'inner/x': '' }).refused(to('topic', { localChanges: 'discard' }), 'local-changes');
  });
});

describe('a file that only the destination ignores', () => {
  it('is not parked on the way there', async () => {
    const repo = Checkout.init().commit({ f: '1' }).branchWith('topic', { '.gitignore': 'key\n', f: '2' });
    await repo.write({ key: 'secret', f: 'edit' }).run(to('topic', { localChanges: 'park' }));
    assert.equal(repo.read('key'), 'secret');
  });
});
