import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Checkout, diverged } from '../support/checkout';
import { gitWrapper } from '../support/environment';
import { numbered } from '../support/repository';
import { eventually, openWindow, type Workbench } from './support';

async function newWindowOf(window: Workbench, act) {
  const opened = window.page.context().waitForEvent('page');
  await act();
  const page = await opened;
  const address = decodeURIComponent(page.url());
  await page.close();
  return address;
}

describe('other worktrees', () => {
  it('are opened from a held branch, and explained when their folder is gone', async () => {
    const repo = diverged();
    repo.git('worktree', 'add', '--quiet', `${repo.root}-other`, 'topic');
    const window = await openWindow(repo.root);
    const branches = await window.view('Branches');

    await branches.click(['Local', 'topic']);
    assert.match(await newWindowOf(window, () => window.quickPick.pick('Open that worktree')), /repo-other/);
    fs.rmSync(`${repo.root}-other`, { recursive: true });
    await branches.click(['Local', 'topic']);
    await window.quickPick.waitFor(/folder is gone/);
    assert.match((await window.quickPick.rows()).map(({ detail }) => detail).join(), /git worktree prune/);
    await window.screenshot('gone-worktree');
    await window.quickPick.pick('Detach at topic');

    await eventually(() => assert.deepEqual([repo.branch, repo.read('f')], ['', 'topic\n']));
  });

  it('are made detached for a tag, in a folder that was browsed to', async () => {
    const repo = diverged();
    repo.git('tag', 'v1', 'topic');
    const folder = path.join(path.dirname(repo.root), 'chosen');
    fs.mkdirSync(folder);
    const window = await openWindow(repo.root);

    await (await (await window.view('Branches')).contextMenu(['Tags', 'v1'])).choose('Open in New Worktree…');
    await window.inputBox.clickButton('Browse…');
    await window.quickPick.pick('chosen');
    await eventually(async () => assert.match(await window.inputBox.value(), /chosen\/$/));
    await eventually(async () => {
      if (!(await window.inputBox.message())) await window.quickPick.clickButton('OK');
      await delay(500);
      assert.match(await window.inputBox.message(), /A new or empty folder/);
    });
    await window.inputBox.accept();
    await window.quickPick.row('Detach at v1');
    await window.screenshot('detached-worktree');

    assert.match(await newWindowOf(window, () => window.quickPick.pick('Detach at v1')), /chosen/);
    assert.deepEqual([new Checkout(folder).branch, new Checkout(folder).read('f')], ['', 'topic\n']);
  });
});

describe('a remote branch whose local one has diverged', () => {
  it('leads to the local one, and says so', async () => {
    const repo = diverged().remote('origin', { topic: 'main' });
    repo.git('branch', '--set-upstream-to=origin/topic', 'topic');
    const window = await openWindow(repo.root);

    await (await window.view('Branches')).click(['Remotes', 'origin', 'topic']);

    assert.deepEqual((await window.notifications.waitFor(/have diverged: 1 commit only here/)).buttons, ['OK']);
    await window.screenshot('diverged');
    assert.deepEqual([repo.branch, repo.read('f')], ['topic', 'topic\n']);
  });
});

describe('long lists', () => {
  it('show the best few of too many refs, and more on request', async () => {
    const repo = diverged();
    repo.feed(
      Array.from({ length: 70 }, (_, at) => `create refs/heads/fix-${at + 10} ${at === 10 ? 'topic' : 'main'}\n`).join(
        '',
      ),
      'update-ref',
      '--stdin',
    );
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Detach HEAD At…');
    await window.quickPick.type('fi');
    await window.quickPick.type('fix');
    await window.quickPick.row(/Show more matches/);
    await window.screenshot('few-matches');
    assert.equal((await window.quickPick.labels()).filter((label) => label.startsWith('fix')).length, 5);
    await window.quickPick.moveTo(/Show more matches/);
    await window.quickPick.accept();
    await window.quickPick.pick('fix-20');

    await eventually(() => assert.deepEqual([repo.branch, repo.id()], ['', repo.id('topic')]));
  });

  it('show older commits on request', async () => {
    const repo = Checkout.init();
    const commit = (at) =>
      `commit refs/heads/main\ncommitter T <t@example.com> ${at} +0000\ndata <<E\nStep ${at}.\nE\nM 100644 inline f\ndata <<E\n${at}\nE\n`;
    repo.feed(Array.from({ length: 103 }, (_, at) => commit(at + 1)).join(''), 'fast-import', '--quiet');
    repo.git('reset', '--hard');
    const window = await openWindow(repo.root);

    await (await (await window.explorer()).contextMenu(['f'])).choose('Restore from Commit…');
    await window.quickPick.row('Step 103.');
    await eventually(async () => {
      await window.page.keyboard.press('ControlOrMeta+End');
      assert.equal((await window.quickPick.labels()).at(-1), 'Show older commits');
    });
    await window.quickPick.pick('Show older commits');
    await eventually(async () => assert.ok((await window.quickPick.row('Step 3.')).focused));
    await window.screenshot('older-commits');
    await window.quickPick.accept();

    await eventually(() => assert.equal(repo.read('f'), '3\n'));
  });
});

describe('a typed revision', () => {
  it('is not taken for the name of a new branch while a slow git looks it up', async () => {
    const repo = diverged();
    const slowGit = gitWrapper('case "$*" in *--end-of-options*) sleep 3;; esac');
    const window = await openWindow(repo.root, { settings: { 'git.path': slowGit } });

    await window.runCommand('Switchback: Switch Branch…');
    await window.quickPick.type(repo.id('main~').slice(0, 10));
    assert.deepEqual(await window.quickPick.labels(), ['Create Branch']);
    await window.quickPick.accept();

    await window.quickPick.row('Detach HEAD');
    assert.equal(repo.branch, 'main');
  });
});

describe('further answers', () => {
  it('send a hunk to the index', async () => {
    const repo = Checkout.init()
      .commit({ f: numbered(20) }, 'Plain')
      .commit({ f: numbered(20, { 2: 'top', 18: 'bottom' }) });
    const window = await openWindow(repo.root);
    await window.openFile('f');

    await window.runCommand('Switchback: Restore Hunks from Commit…');
    await window.quickPick.pick('Plain');
    await window.quickPick.clickButton('Choose Where to Restore');
    await window.quickPick.pick('Index');
    await window.quickPick.waitFor(/to the index$/);
    await window.quickPick.tick('Line 2');
    await window.screenshot('hunks-to-index');
    await window.quickPick.clickButton('OK');

    await eventually(() =>
      assert.deepEqual([`${repo.git('show', ':f')}\n`, repo.status], [numbered(20, { 18: 'bottom' }), 'MM f']),
    );
  });

  it('review all files of one side before taking it', async () => {
    const repo = Checkout.init()
      .commit({ a: '0\n', b: '0\n' })
      .branchWith('topic', { a: '1\n', b: '1\n' })
      .commit({ a: '2\n', b: '2\n' })
      .conflict('merge', 'topic');
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Take Ours or Theirs…');
    await window.quickPick.clickRowButton('topic', 'Review All Files');
    await eventually(async () => assert.match((await window.activeTab()) ?? '', /topic.*2 files/));
    await window.page.locator('.multiDiffEntry .view-line').first().waitFor();
    await window.screenshot('review-side');
    await window.quickPick.pick('topic');

    await eventually(() => assert.equal(repo.status, 'M  a\nM  b'));
    await eventually(async () => assert.deepEqual(await window.tabs(), []));
  });
});
