import assert from 'node:assert/strict';
import { Checkout, diverged, to } from '../support/checkout';
import { removeStaleLock, runElsewhere } from '../support/crash';
import { gitWrapper } from '../support/environment';

describe('a switch that git leaves incomplete', () => {
  it('fails by name and is rolled back, although git exits with 0', async () => {
    const repo = diverged();
    const keepsOldFile = 'git "$@"; echo main > f; echo "error: unable to unlink" >&2; exit 0';
    repo.options = { gitPath: gitWrapper(`[ "$1" = switch ] && { ${keepsOldFile}; }`) };
    assert.deepEqual((await repo.rolledBack(to('topic'))).problem?.paths, ['f']);
  });

  it('is rolled back without a question after a kill in the middle of a file', async () => {
    const repo = Checkout.init()
      .commit({ f: 'main\n', long: 'main\n' })
      .branchWith('topic', { long: 'x'.repeat(2000) })
      .write({ f: 'precious' })
      .hook('post-checkout', 'git show :long | head -c 1024 > long; kill -9 0');
    const before = repo.state();
    assert.ok((await runElsewhere(repo, to('topic', { localChanges: 'discard' }))).killed);
    removeStaleLock(repo);
    await repo.undo();
    assert.deepEqual(repo.state(), before);
  });

  it('names a hook that switched back, and leaves the work in place', async () => {
    const repo = diverged()
      .hook('post-checkout', '[ "$(git branch --show-current)" = main ] || git switch -q main')
      .write({ f: 'edit' });
    assert.match((await repo.rolledBack(to('topic', { localChanges: 'park' }))).problem?.message ?? '', /hook/);
  });
});
