import assert from 'node:assert/strict';
import { diverged } from '../../support/checkout';
import { openNet, sh, storeHolds } from './support';

/** Main ignores `.env` and `cache/`, and topic does not. */
const withSecrets = (rules = '.gitignore') =>
  diverged()
    .commit({ [rules]: '.env\ncache/\n' })
    .write({ 'app/.env': 'secret\n', 'app/cache/a': 'secret\n', u: 'draft\n' });

describe('snapshots and ignored files', () => {
  for (const rules of ['.gitignore', 'app/.gitignore']) {
    it(`does not copy them on a branch that lacks ${rules}, also after a restart`, async () => {
      const repo = withSecrets(rules);
      assert.deepEqual(await (await openNet(repo)).kept(), ['u']);
      repo.git('switch', '--quiet', 'topic');
      await (await openNet(repo)).kept();
      const net = await openNet(repo.write({ '.gitignore': 'other\n', 'app/cache/b': 'secret\n' }));
      assert.deepEqual(await net.kept(), ['.gitignore', 'u']);
      assert.deepEqual(await net.skipped(), { 'once-ignored': ['app/.env', 'app/cache/a', 'app/cache/b'] });
      assert.equal(storeHolds(repo, 'secret'), false);
    });
  }

  it('does not copy them when the first snapshot comes after the switch', async () => {
    const repo = withSecrets();
    repo.git('switch', '--quiet', 'topic');
    assert.deepEqual(await (await openNet(repo)).kept(), ['u']);
  });

  it('does not copy them when a stash takes an uncommitted rule away', async () => {
    const repo = diverged().commit({ '.gitignore': '' }).write({ '.gitignore': '.env\n', '.env': 'secret\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('stash', '--quiet');
    assert.deepEqual(await net.kept(), []);
  });

  it('copies one whose rule the user removes, or that is staged', async () => {
    const repo = withSecrets();
    const net = await openNet(repo);
    await net.kept();
    repo.write({ '.gitignore': 'cache/\n' }).git('add', '--force', 'app/cache/a');
    assert.deepEqual(await net.kept(), ['.gitignore', 'app/.env', 'app/cache/a', 'u']);
  });

  it('takes a file that becomes ignored out of every snapshot, and calls that no loss', async () => {
    const repo = diverged().write({ key: 'secret 1\n' });
    const net = await openNet(repo);
    await net.kept();
    await (repo.write({ key: 'secret 2\n', u: 'draft\n' }), net.kept());
    repo.write({ '.git/info/exclude': 'key\n' });
    assert.deepEqual(await net.lost(), []);
    assert.deepEqual([...new Set((await net.service.snapshots()).flatMap(({ paths }) => paths))], ['u']);
    assert.equal(storeHolds(repo, 'secret'), false);
  });

  it('forgets a file that was tracked until it became ignored', async () => {
    const repo = diverged().write({ f: 'secret\n' });
    const net = await openNet(repo);
    await net.kept();
    sh(repo, 'git rm -q --cached f; echo f > .gitignore');
    assert.deepEqual(await net.lost(), []);
    assert.equal(storeHolds(repo, 'secret'), false);
  });

  it('keeps the lost edits of a tracked file that matches a rule', async () => {
    const repo = diverged().commit({ '.gitignore': 'f\n' }).write({ f: 'edit\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('reset', '--hard');
    assert.deepEqual(await net.lost(), ['f']);
  });
});
