import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, codes, create, diverged, restore, to } from '../support/checkout';

describe('a clone', () => {
  it('of a single branch says why another is missing', async () => {
    const repo = diverged().clone('--single-branch');
    assert.match((await repo.refused(to('topic'), 'unknown-revision')).message, /fetch/);
  });

  it('of a single branch can visit a branch fetched by hand twice', async () => {
    const repo = diverged().clone('--single-branch');
    repo.git('fetch', '--quiet', 'origin', 'topic:refs/remotes/origin/topic');
    for (const target of ['refs/remotes/origin/topic', 'main', 'refs/remotes/origin/topic']) await repo.run(to(target));
    assert.equal(repo.branch, 'topic');
  });

  it('without a checkout has none again after an undo', () => diverged().clone('--no-checkout').roundTrip(to('topic')));

  it("does not take a feature branch for the remote's main line that it tracks", async () => {
    const repo = diverged().clone();
    repo.git('switch', '--quiet', '--create', 'feature', 'origin/main');
    repo.commit({ f: 'unpushed' }).git('switch', '--quiet', 'topic');
    repo.git('branch', '--delete', '--force', 'main');
    await repo.run(to('refs/remotes/origin/main'));
    assert.deepEqual([repo.branch, repo.read('f')], ['main', 'main\n']);
  });
});

describe('a damaged repository', () => {
  it('names a current branch that a crash has zeroed', async () => {
    const repo = diverged().write({ '.git/refs/heads/main': Buffer.alloc(41) });
    assert.match((await repo.run(to('topic'), 'refused')).problem?.message ?? '', /main.*damaged/s);
  });

  it('lets a HEAD of zeros be left', async () => {
    const repo = diverged().write({ '.git/HEAD': `${'0'.repeat(40)}\n` });
    await repo.run(to('main'));
    assert.deepEqual([repo.branch, repo.status], ['main', '']);
  });

  it('gives advice that works for an empty rebase folder', async () => {
    const repo = diverged();
    fs.mkdirSync(repo.path('.git/rebase-merge'));
    assert.match((await repo.refused(to('topic'), 'operation-in-progress')).message, /git rebase --quit/);
    repo.git('rebase', '--quit');
    await repo.run(to('topic'));
  });

  it('returns parked work whole past a lock on its configuration', async () => {
    const repo = diverged().write({ f: 'edit' });
    await repo.run(to('topic', { localChanges: 'park' }));
    assert.deepEqual(codes(await repo.write({ '.git/config.lock': '' }).run(to('main'))), ['unparked']);
    assert.deepEqual([repo.read('f'), repo.git('stash', 'list')], ['edit', '']);
  });
});

describe('a start point', () => {
  it('is refused when it is both a tag and a branch', async () => {
    const repo = diverged();
    repo.git('tag', 'topic');
    await repo.refused(create('new', { startPoint: 'topic' }), 'unknown-revision');
  });
});

describe('a sparse checkout', () => {
  const folders = () =>
    Checkout.init().commit({ 'in/f': '1', 'out/f': '1' }).branchWith('topic', { 'in/f': '2', 'out/added': '2' });

  it('is whole again after undoing a switch that applied narrower patterns', async () => {
    const repo = folders().configure({ 'core.sparseCheckout': 'true' });
    await repo.write({ '.git/info/sparse-checkout': '/in/\n' }).roundTrip(to('topic'));
    assert.equal(repo.read('out/f'), null);
  });

  it('leaves an edit outside it in place when git refuses a switch', async () => {
    const repo = folders().branchWith('other', { 'out/f': '2' }).write({ 'out/f': 'edit' });
    repo.git('sparse-checkout', 'set', '--cone', 'in');
    await repo.refused(to('other'), 'local-changes');
  });

  it('with a sparse index does not take an empty file in a collapsed folder for work', async () => {
    const repo = folders().commit({ 'out/empty': '' });
    repo.git('sparse-checkout', 'set', '--cone', '--sparse-index', 'in');
    repo.git('checkout', '--quiet', '--orphan', 'new');
    await repo.roundTrip(to('main'));
  });

  it('with a sparse index takes a new file in a collapsed folder', async () => {
    const repo = folders();
    repo.git('sparse-checkout', 'set', '--cone', '--sparse-index', 'in');
    await repo.roundTrip(restore(['.'], { source: 'topic', to: 'both' }));
    assert.equal(repo.git('ls-files'), 'in/f\nout/added\nout/f');
  });
});
