import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { forked, programPath, releaseAll, to, WindowsCheckout } from './support/checkout';

/** Cancels the request once a filter or hook has stalled, and checks that this is gone when the answer comes. */
async function cancelWhenStalled(repo: WindowsCheckout, request, meanwhile?: () => unknown) {
  const cancel = new AbortController();
  const running = (await repo.service()).run(request, { signal: cancel.signal });
  while (!repo.read('.git/stalled')) assert.equal(await Promise.race([running, delay(50)]), undefined);
  const stalled = Number(repo.read('.git/stalled'));
  process.kill(stalled, 0);
  await meanwhile?.();
  cancel.abort();
  const outcome = await running;
  assert.throws(() => process.kill(stalled, 0), { code: 'ESRCH' });
  return outcome;
}

function withStallingHook() {
  return forked().write({ '.git/hooks/post-checkout.exe': fs.readFileSync(programPath('stall.exe')) });
}

describe('cancelling on Windows', () => {
  afterEach(releaseAll);

  for (const [program, localChanges] of [
    ['git.exe', 'discard'],
    ['launcher.exe', 'park'],
  ]) {
    it(`ends all behind ${program}, clears its lock and rolls back`, async () => {
      const repo = WindowsCheckout.with({
        main: { a: '1\n', z: '1\n', '.gitattributes': '*.bin filter=slow\n' },
        topic: { a: '2\n', 'm.bin': '2\n', z: '2\n' },
      });
      repo.configure({ 'filter.slow.smudge': 'stall.exe' }).write({ z: 'precious\n' });
      repo.options = { gitPath: programPath(program) };
      const before = repo.state();
      const outcome = await cancelWhenStalled(repo, to('topic', { localChanges }), () =>
        assert.equal(repo.read('.git/index.lock'), ''),
      );
      assert.equal(outcome.problem?.code, 'cancelled', JSON.stringify(outcome));
      assert.equal(repo.read('.git/index.lock'), null);
      assert.deepEqual(repo.state(), before);
    });
  }

  it('leaves the locks that other programs took meanwhile, open or closed', async () => {
    const repo = withStallingHook();
    await cancelWhenStalled(repo, to('topic'), () =>
      repo.write({ '.git/index.lock': '', '.git/config.lock': 'theirs' }).hold('.git/config.lock', 'scanner'),
    );
    assert.deepEqual([repo.read('.git/index.lock'), repo.read('.git/config.lock')], ['', 'theirs']);
  });
});
