import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { Checkout, diverged, to } from '../support/checkout';
import { abortWhenCreated, gitWrapper } from '../support/environment';

/** Whether anything still has the named pipe open for reading. */
function isRead(pipe: string) {
  try {
    fs.closeSync(fs.openSync(pipe, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK));
    return true;
  } catch (error) {
    assert.equal(error.code, 'ENXIO');
    return false;
  }
}

/** A script that holds `.git/pipe` open, in a child of its own, for as long as it lives. */
function lingering(repo: Checkout, first = '') {
  spawnSync('mkfifo', [repo.path('.git/pipe')]);
  return `${first} exec 3<>.git/pipe; sleep 30 & touch .git/reached; wait`;
}

describe('a cancel', () => {
  it('ends the git behind a launcher, and its filter, before it rolls back', async () => {
    const repo = Checkout.init()
      .commit({ a: '1\n', z: '1\n', '.gitattributes': '*.bin filter=x\n' })
      .branchWith('topic', { a: '2\n', 'm.bin': '2\n', z: '2\n' });
    repo.filter(lingering(repo)).write({ z: 'precious\n' });
    repo.options = { gitPath: gitWrapper('git "$@"; exit') };
    const cancel = abortWhenCreated(repo.path('.git/reached'));
    assert.equal((await repo.rolledBack(to('topic', { localChanges: 'park' }), cancel)).problem?.code, 'cancelled');
    assert.equal(isRead(repo.path('.git/pipe')), false);
    assert.equal(repo.read('.git/index.lock'), null);
  });

  it('ends a hook that ignores the request to end', async () => {
    const repo = diverged();
    repo.hook('post-checkout', lingering(repo, "trap '' INT TERM;"));
    await repo.run(to('topic'), 'done', abortWhenCreated(repo.path('.git/reached')));
    assert.equal(isRead(repo.path('.git/pipe')), false);
  });
});
