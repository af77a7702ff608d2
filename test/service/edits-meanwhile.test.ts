import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { codes, diverged, mergeable, restore, to } from '../support/checkout';
import { gitWrapper } from '../support/environment';
import { numbered } from '../support/repository';

/** Runs `edit` once, when the first git command of that name has ended. */
function after(repo, command, edit) {
  let pending = true;
  repo.options = {
    onCommand: ({ args }) => {
      if (!pending || !args.includes(command)) return;
      pending = false;
      edit();
    },
  };
}

describe('a file that is saved while an operation runs', () => {
  it('stops a merge that was worked out from its older content', async () => {
    const repo = mergeable().write({ f: numbered(20, { 1: 'mine' }) });
    const later = numbered(20, { 1: 'mine', 5: 'later' });
    after(repo, 'merge-recursive', () => repo.write({ f: later }));
    const { problem } = await repo.run(to('topic', { localChanges: 'merge' }), 'refused');
    assert.deepEqual([problem?.code, repo.branch, repo.read('f')], ['stale-plan', 'main', later]);
  });

  it('keeps a parked set from returning over it', async () => {
    const repo = diverged().write({ same: 'parked\n' });
    await repo.run(to('topic', { localChanges: 'park' }));
    repo.hook('post-checkout', 'echo hook > same');
    assert.deepEqual(codes(await repo.run(to('main'))), ['parked-kept']);
    assert.deepEqual([repo.read('same'), repo.git('show', 'stash:same')], ['hook\n', 'parked']);
  });

  it('is saved and listed where brought work has to replace it', async () => {
    const repo = mergeable()
      .write({ f: numbered(20, { 1: 'mine' }) })
      .hook('post-checkout', 'echo hook > f');
    const outcome = await repo.run(to('topic', { localChanges: 'merge' }));
    assert.deepEqual([codes(outcome), repo.read('f')], [['saved-meanwhile'], numbered(20, { 1: 'mine', 20: 'topic' })]);
    const file = (await repo.history())[0].files.find(({ version }) => version === 'replaced')?.id ?? '';
    await repo.write({ '.git/hooks/post-checkout': null }).run({ kind: 'recover', entry: outcome.entry ?? '', file });
    assert.equal(repo.read('f'), 'hook\n');
  });

  it("is later work for the undo when it was the hook's", async () => {
    const repo = diverged().write({ f: 'edit' }).hook('post-checkout', 'echo hook >> f');
    await repo.run(restore(['f']));
    await repo.refused(() => repo.undo({}, 'refused'), 'changed-since');
  });

  it('is not replaced when it appears where a deleted file was to come back', async () => {
    const repo = diverged().write({ f: null });
    repo.options = { gitPath: gitWrapper('case "$*" in *checkout-index*) [ -e f ] || echo new > f;; esac') };
    const { status, entry } = await (await repo.service()).run(restore(['f']));
    const saved = (await repo.history()).flatMap(({ files }) => files.map(({ path, size }) => `${path} ${size}`));
    assert.notEqual(status, 'done');
    assert.ok(repo.read('f') === 'new\n' || saved.includes('f 4'), `entry ${entry}: ${saved}`);
  });

  it('is not replaced by a new file of the branch, which git would allow in a sparse checkout', async () => {
    const repo = diverged().branchWith('adds', { added: 'theirs' }).write({ same: 'edit' });
    repo.git('sparse-checkout', 'set', '--cone');
    after(repo, 'commit-tree', () => repo.write({ added: 'mine' }));
    await repo.run(to('adds', { localChanges: 'park' }), 'refused');
    assert.deepEqual([repo.branch, repo.read('added'), repo.read('same')], ['main', 'mine', 'edit']);
  });

  it('stops a forced undo, whose rollback leaves a file deleted that the user had deleted', async () => {
    const repo = diverged().branchWith('adds', { f: 'adds\n', z: 'theirs\n' }).stage({ z: 'mine\n' });
    await repo.run(to('adds', { localChanges: 'park' }));
    const savesOnce = '[ -n "$GIT_INDEX_FILE" ] || grep -q later f || echo later > f';
    repo.write({ z: null }).options = { gitPath: gitWrapper(`case "$*" in *--index-info*) ${savesOnce};; esac`) };
    await repo.undo({ force: true }, 'refused');
    assert.deepEqual([repo.branch, repo.status], ['adds', ' M f\n D z']);
  });

  it('is noticed by its content when its size and time are the same', async () => {
    const repo = diverged().write({ f: 'aaaa' });
    const expect = await repo.plan(restore(['f']));
    const { atime, mtime } = fs.statSync(repo.path('f'));
    fs.utimesSync(repo.write({ f: 'bbbb' }).path('f'), atime, mtime);
    await repo.refused(() => repo.run(restore(['f']), 'refused', { expect }), 'stale-plan');
  });
});
