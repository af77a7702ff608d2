import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { createInstead, switchPreview, switchQuestion } from '../../../src/checkout/queries';
import { create, diverged, mergeable, to, withSubmodule } from '../../support/checkout';
import { newFolder, numbered } from '../../support/repository';
import { serviceOn } from './support';

async function questionAfter(repo, request, standingAnswer?) {
  const { problem } = await repo.run(request, 'refused');
  return switchQuestion(await serviceOn(repo), request, problem, standingAnswer);
}
const take = (repo, { request, shown }) => repo.run(request, 'done', { expect: shown });

describe('the question after a refused switch', () => {
  it('offers to bring, park or discard changes, and foresees a conflict', async () => {
    const repo = diverged().write({ f: 'edit\n', same: 'edit\n' });
    const { kind, blockers, bring, park, discard, overwriteIgnored } = await questionAfter(repo, to('topic'));
    assert.deepEqual(
      [kind, blockers.map(({ path, to }) => [path, to.oid]), bring.conflicts, discard.lost, overwriteIgnored],
      ['local-changes', [['f', repo.id('topic:f')]], ['f'], ['f', 'same'], undefined],
    );
    await take(repo, park);
    assert.deepEqual([repo.branch, repo.status], ['topic', '']);
    const clean = await questionAfter(mergeable().write({ f: numbered(20, { 1: 'mine' }) }), to('topic'));
    assert.deepEqual(clean.bring.conflicts, []);
  });

  it('is answered by a standing answer, but only on the first try', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const { kind, answer } = await questionAfter(repo, to('topic'), 'park');
    assert.deepEqual([kind, answer.request.localChanges], ['answered', 'park']);
    const { problem } = await repo.plan(to('topic'));
    const again = await switchQuestion(await serviceOn(repo), answer.request, problem, 'park');
    assert.deepEqual([again.kind, again.park], ['local-changes', undefined]);
  });

  it('offers to overwrite an ignored file', async () => {
    const repo = diverged().branchWith('tracks', { env: 'theirs' }).commit({ '.gitignore': 'env' });
    const { overwriteIgnored } = await questionAfter(repo.write({ env: 'mine' }), to('tracks'));
    assert.deepEqual(overwriteIgnored.lost, ['env']);
    await take(repo, overwriteIgnored);
    assert.equal(repo.read('env'), 'theirs');
  });

  it('is none for work in a submodule, or for an unknown name', async () => {
    const repo = withSubmodule().write({ 'sub/s': 'edit\n' });
    assert.equal(await questionAfter(repo, to('topic', { recurseSubmodules: true })), undefined);
    assert.equal(await questionAfter(repo, to('nowhere')), undefined);
  });

  it('names the branches at a commit before detaching, and keeps earlier answers', async () => {
    const repo = diverged().remote('origin', { topic: 'topic' });
    const request = to(repo.id('topic'), { localChanges: 'merge' });
    const { kind, commit, branches, detach } = await questionAfter(repo, request);
    assert.deepEqual([kind, branches.map(({ ref }) => ref)], ['not-a-branch', ['refs/heads/topic']]);
    for (const answer of [branches[0], detach, createInstead(request, 'new', commit)]) {
      assert.equal(answer.request.localChanges, 'merge');
      await take(repo, answer);
      assert.equal(repo.id(), repo.id('topic'));
    }
    assert.equal(repo.branch, 'new');
  });

  it('is not asked of someone who is detached already', async () => {
    const repo = diverged();
    assert.equal((await questionAfter(repo, to('main~'))).kind, 'not-a-branch');
    repo.git('switch', '--detach');
    await take(repo, (await questionAfter(repo, to('main~'))).answer);
    assert.equal(repo.id(), repo.id('main~'));
  });

  it('lists the commits that would be left', async () => {
    const repo = diverged();
    repo.git('switch', '--detach');
    repo.commit({}, 'One').commit({}, 'Two');
    const { count, newest, leave } = await questionAfter(repo, to('main'));
    assert.deepEqual([count, newest.map(({ subject }) => subject)], [2, ['Two', 'One']]);
    await take(repo, leave);
  });

  it('lets one of several remotes be chosen', async () => {
    const repo = diverged().remote('a', { x: 'main' }).remote('b', { x: 'topic' });
    await take(repo, (await questionAfter(repo, to('x'))).remotes[1]);
    assert.equal(repo.git('rev-parse', '--abbrev-ref', '@{upstream}'), 'b/x');
  });

  it('says which worktree holds a branch, and whether its folder is still there', async () => {
    const [repo, folder] = [diverged(), newFolder('linked')];
    repo.git('worktree', 'add', folder, 'topic');
    const held = await questionAfter(repo, to('topic'));
    assert.deepEqual([held.kind, held.folder, held.folderExists], ['held-branch', folder, true]);
    await take(repo, held.detach);
    fs.rmSync(folder, { recursive: true });
    const gone = await questionAfter(repo, to('topic'));
    assert.equal(gone.folderExists, false);
    await take(repo, gone.anyway);
    assert.equal(repo.branch, 'topic');
  });

  it('offers the local branch that does not track the remote one', async () => {
    const repo = diverged().remote('origin', { topic: 'main~' });
    const { kind, remote, existing } = await questionAfter(repo, to('refs/remotes/origin/topic'));
    assert.deepEqual([kind, remote], ['tracks-another', 'refs/remotes/origin/topic']);
    await take(repo, existing);
    assert.equal(repo.branch, 'topic');
  });

  it('shows what resetting a taken name drops, and asks apart about detached commits', async () => {
    const repo = diverged();
    const { dropped, dropsMore, reset } = await questionAfter(repo, create('topic'));
    assert.deepEqual([dropped.map(({ subject }) => subject), dropsMore], [['Work on topic'], false]);
    await take(repo, reset);
    assert.equal(repo.id('topic'), repo.id('main'));

    repo.git('switch', '--detach');
    const detached = await questionAfter(repo.commit(), create('topic', { startPoint: 'main' }));
    assert.equal((await questionAfter(repo, detached.reset.request)).kind, 'left-commits');
  });
});

describe('the preview of a switch', () => {
  it('has the files in the way first, and where they would conflict', async () => {
    const repo = diverged().commit({ a: 'a' }).write({ f: 'edit\n' });
    const service = await serviceOn(repo);
    const { files, blockers, conflictsIfBrought } = await switchPreview(service, 'topic');
    assert.deepEqual(
      files.map(({ path, to }) => `${path} ${to?.oid}`),
      [`f ${repo.id('topic:f')}`, 'a undefined'],
    );
    assert.deepEqual([blockers, conflictsIfBrought], [['f'], ['f']]);
    assert.equal((await switchPreview(service, 'nowhere')).code, 'unknown-revision');
  });
});
