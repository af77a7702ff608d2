import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, codes, diverged } from '../support/checkout';

const discard = (paths = ['.'], more = {}) => ({ kind: 'discard' as const, paths, ...more });
const names = (repo) => Object.keys(repo.files());

describe('a discard', () => {
  it('takes edits, deletions, untracked files and intents to add, and leaves what is staged', async () => {
    const repo = diverged().stage({ f: 'staged\n' }).write({ f: 'later\n', same: null, 'd/e/u': 'u', n: 'n' });
    repo.git('add', '--intent-to-add', 'n');
    assert.deepEqual(await repo.changes(discard()), ['d/e/u delete!', 'f overwrite!', 'n delete!', 'same create']);
    await repo.roundTrip(discard());
    assert.deepEqual([repo.status, repo.read('f'), fs.existsSync(repo.path('d'))], ['M  f', 'staged\n', false]);
  });

  it('takes staged changes when told, also before the first commit', async () => {
    for (const repo of [diverged().stage({ f: 'staged\n' }), Checkout.init()]) {
      await repo.stage({ added: 'new' }).roundTrip(discard(['.'], { staged: true }));
      assert.equal(repo.status, '');
    }
  });

  it('keeps to the named paths, and names one that is nowhere', async () => {
    const repo = diverged().write({ f: 'edit', '[u]': '1', u: '2', 'd/u': '3' });
    await repo.run(discard(['[u]', 'd']));
    assert.equal(repo.status, ' M f\n?? u');
    await repo.refused(discard(['nowhere']), 'no-such-path');
    assert.equal((await repo.run(discard(['same']))).entry, undefined);
  });

  it('leaves what is ignored before it or after it', async () => {
    const repo = diverged().commit({ '.gitignore': 'old\n' });
    repo.write({ '.gitignore': 'new\n', old: '1', new: '2', 'd/.gitignore': 'key\n', 'd/key': '3', u: '4' });
    await repo.roundTrip(discard());
    assert.deepEqual(names(repo), ['.gitignore', 'd/key', 'f', 'new', 'old', 'same']);
  });

  it('leaves an ignored file that was only taken out of the index', async () => {
    const repo = diverged().write({ '.git/info/exclude': 'f\n', f: 'secret\n' });
    repo.git('rm', '--cached', '--force', 'f');
    await repo.run(discard(['.'], { staged: true }));
    assert.equal(repo.read('f'), 'secret\n');
  });

  it('leaves other repositories, and the target of a link', async () => {
    const [repo, outside] = [diverged(), diverged()];
    repo.git('init', '--quiet', 'nested');
    repo.git('init', '--quiet', '--bare', 'bare.git');
    fs.symlinkSync(outside.root, repo.write({ 'nested/work': 'w' }).path('link'));
    assert.deepEqual(await repo.changes(discard()), ['link delete!']);
    assert.deepEqual(await repo.changes(discard(['bare.git/config', 'nested/work'])), []);
    await repo.roundTrip(discard());
    assert.deepEqual([repo.read('nested/work'), outside.status], ['w', '']);
  });

  it('does not bring a file back over ignored ones, and says so', async () => {
    const repo = diverged().write({ '.git/info/exclude': '*.key\n', f: null, same: 'edit' });
    const outcome = await repo.write({ 'f/a.key': 'k' }).run(discard());
    assert.deepEqual([codes(outcome), repo.read('f/a.key'), repo.read('same')], [['files-kept'], 'k', 'same\n']);
  });

  it('deletes nothing that its plan did not show', async () => {
    const repo = diverged().write({ 'd/u': 'shown' });
    const expect = await repo.plan(discard());
    repo.write({ 'd/late': 'never shown' });
    await repo.refused(() => repo.run(discard(), 'refused', { expect }), 'stale-plan');
  });

  it('takes what git does not list only by name', async () => {
    const repo = diverged().configure({ 'status.showUntrackedFiles': 'no' }).write({ u: 'u', f: 'hidden' });
    repo.git('update-index', '--assume-unchanged', 'f');
    assert.deepEqual(await repo.changes(discard()), []);
    assert.deepEqual(await repo.changes(discard(['u', 'f'])), ['f overwrite!', 'u delete!']);
  });

  it('leaves a conflict, and refuses one that is named', async () => {
    const repo = diverged().conflict('merge', 'topic').write({ same: 'edit' });
    await repo.refused(discard(['f']), 'unmerged');
    await repo.run(discard());
    assert.equal(repo.status, 'UU f');
  });
});
