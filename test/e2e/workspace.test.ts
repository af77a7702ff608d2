import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { Checkout, diverged, withSubmodule } from '../support/checkout';
import { newFolder } from '../support/repository';
import { eventually, openWindow } from './support';

describe('worktrees and exports', () => {
  it('marks a held branch, and offers its folder, a detach or switching anyway', async () => {
    const repo = diverged();
    repo.git('worktree', 'add', '--quiet', `${repo.root}-other`, 'topic');
    const window = await openWindow(repo.root);
    const branches = await window.view('Branches');

    assert.match((await branches.row(['Local', 'topic'])).description, /in another worktree/);
    await branches.click(['Local', 'topic']);
    await window.quickPick.row('Switch anyway');
    assert.deepEqual(await window.quickPick.labels(), ['Open that worktree', 'Detach at topic', 'Switch anyway']);
    await window.screenshot('held-branch');
    await window.quickPick.pick('Switch anyway');

    await eventually(() => assert.equal(repo.branch, 'topic'));
  });

  it('opens a branch in a new worktree when changes block the switch', async () => {
    const repo = diverged().write({ f: 'mine\n' });
    const window = await openWindow(repo.root);

    await (await window.view('Branches')).click(['Local', 'topic']);
    await window.quickPick.pick(/in a new worktree/);
    await window.inputBox.waitFor(/A new or empty folder/);
    const opened = window.page.context().waitForEvent('page');
    await window.inputBox.accept();

    const page = await opened;
    assert.match(decodeURIComponent(page.url()), /repo-topic/);
    await page.close();
    assert.deepEqual(
      [new Checkout(`${repo.root}-topic`).branch, repo.branch, repo.read('f')],
      ['topic', 'main', 'mine\n'],
    );
  });

  it('exports some files of a revision, and leaves the repository alone', async () => {
    const repo = diverged().stage({ f: 'staged\n' });
    const before = repo.state();
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Export Revision to Folder…');
    await window.quickPick.pick('topic');
    await window.quickPick.pick(/Some files/);
    await window.quickPick.waitFor('Tick what to export');
    await window.quickPick.tick('f');
    await window.quickPick.clickButton('OK');
    await window.inputBox.waitFor(/A new or empty folder/);
    await window.inputBox.type(repo.root);
    await window.inputBox.waitFor(/not an empty folder/);
    await window.screenshot('export');
    await window.inputBox.type(`${repo.root}-out`);
    await window.inputBox.accept();

    await window.notifications.waitFor(/Exported topic/);
    assert.deepEqual(new Checkout(`${repo.root}-out`).files(), { f: '644 topic\n' });
    assert.deepEqual(repo.state(), before);
  });
});

describe('sparse checkout', () => {
  const wide = () =>
    Checkout.init().commit({ 'a/f': '1', 'a/x/f': '1', 'a/y/f': '1', 'b/f': '1', top: '1' }, 'Everything');
  const names = (repo) => Object.keys(repo.files());

  it('checks out the ticked folders, shows a sign, and returns to the full checkout', async () => {
    const repo = wide();
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Choose Sparse Checkout Folders…');
    await window.quickPick.tick('a');
    await window.screenshot('sparse-picker');
    await window.quickPick.clickButton('OK');
    await window.statusBar.waitFor('Sparse', 'switchback');
    assert.deepEqual(names(repo), ['a/f', 'a/x/f', 'a/y/f', 'top']);

    await (
      await (await window.explorer()).contextMenu(['a', 'x'])
    ).choose('Switchback', 'Remove Folder from Sparse Checkout…');
    await eventually(() => assert.deepEqual(names(repo), ['a/f', 'a/y/f', 'top']));
    await window.runCommand('Switchback: Add Folder to Sparse Checkout…');
    await window.quickPick.pick('b');
    await eventually(() => assert.deepEqual(names(repo), ['a/f', 'a/y/f', 'b/f', 'top']));
    await (await window.view('Branches')).clickInlineAction(['Sparse checkout'], 'Return to the Full Checkout');
    await eventually(() => assert.equal(names(repo).length, 5));
  });

  for (const [answer, folders] of [
    ['Add b to the checkout', 'a\nb'],
    ['Restore it anyway', 'a'],
  ]) {
    it(`offers for a restore outside it: ${answer}`, async () => {
      const repo = wide().commit({ 'b/f': '2' });
      repo.git('sparse-checkout', 'set', '--cone', 'a');
      const window = await openWindow(repo.root);

      await window.runCommand('Switchback: Restore by Pattern…');
      await window.quickPick.pick('Everything');
      await window.quickPick.waitFor(/Git pathspecs/);
      await window.quickPick.type('b/f');
      await window.quickPick.pick(/outside the sparse checkout/);
      await window.quickPick.pick(answer);

      await eventually(() => assert.deepEqual([repo.read('b/f'), repo.git('sparse-checkout', 'list')], ['1', folders]));
    });
  }

  it('shows hand-written patterns and leaves them alone', async () => {
    const repo = wide();
    repo.git('sparse-checkout', 'set', '--no-cone', '*.md', '/b/');
    const window = await openWindow(repo.root);

    await window.statusBar.click('Sparse', 'switchback');

    await window.quickPick.waitFor(/written by hand/);
    assert.deepEqual((await window.quickPick.labels()).slice(2), ['*.md', '/b/']);
  });
});

describe('unusual workspaces', () => {
  it('offers to update a submodule that a switch left behind', async () => {
    const repo = withSubmodule();
    const window = await openWindow(repo.root, {
      settings: { 'git.detectSubmodules': false, 'git.autoRepositoryDetection': false },
    });

    await (await window.view('Branches')).click(['Local', 'topic']);
    await window.notifications.click(/submodule sub is not at the commit/, 'Update Submodules');

    await eventually(() => assert.equal(repo.read('sub/s'), 'two\n'));
  });

  it('keeps several repositories apart', async () => {
    const [first, second] = [diverged(), diverged().clone()];
    second.git('branch', 'topic', 'origin/topic');
    const window = await openWindow([first.root, second.root]);

    await (await window.view('Branches')).click(['clone', 'Local', 'topic']);
    await eventually(() => assert.deepEqual([first.branch, second.branch], ['main', 'topic']));
    await window.runCommand('Switchback: Switch Branch…');
    await window.quickPick.waitFor('Choose a repository');
    await window.screenshot('several-repositories');
    await window.quickPick.pick('repo');
    await window.quickPick.waitFor('Switch Branch');
    await window.quickPick.pick('topic');
    await eventually(() => assert.equal(first.branch, 'topic'));
  });

  it('restores in a folder below the root that was opened through a link', async () => {
    const repo = Checkout.init().commit({ 'app/f': 'one' }, 'First').commit({ 'app/f': 'two' });
    const link = path.join(newFolder(), 'shortcut');
    fs.symlinkSync(repo.path('app'), link, 'junction');
    const window = await openWindow(link);

    await (await (await window.explorer()).contextMenu(['f'])).choose('Restore from Commit…');
    await window.quickPick.pick('First');

    await eventually(() => assert.equal(repo.read('app/f'), 'one'));
  });

  for (const [situation, settings, message] of [
    ['no repository', {}, /No git repository is open/],
    ['Git turned off', { 'git.enabled': false }, /needs the built-in Git extension/],
  ] as const) {
    it(`explains itself with ${situation}`, async () => {
      const window = await openWindow(newFolder(), { settings, waitForGit: false });
      const branches = await window.view('Branches');

      await eventually(async () => assert.match(await branches.message(), message));
      await window.runCommand('Switchback: Switch Branch…');
      await window.notifications.waitFor(message);
      await window.screenshot(situation);
    });
  }

  it('explains that there are no commits to restore from', async () => {
    const window = await openWindow(Checkout.init().write({ f: '' }).root);

    await (await (await window.explorer()).contextMenu(['f'])).choose('Restore from Commit…');

    assert.match((await window.notifications.waitFor(/no commits yet/)).message, /Make the first commit/);
  });

  it('shows links and icon codes in names and subjects as text', async () => {
    const subject = '$(bug) **bold** [run](command:workbench.action.reloadWindow)';
    const repo = diverged()
      .branchWith('$(bug)', { '[x](command:y)': 'theirs' }, subject)
      .write({ '[x](command:y)': 'mine' });
    const visible = (text) => text.replaceAll('\u2060', '');
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Switch Branch…');
    await eventually(async () => assert.ok(visible((await window.quickPick.row(/bug/)).description).includes(subject)));
    assert.equal(visible((await window.quickPick.row(/bug/)).label), '$(bug)');
    await window.quickPick.pick(/bug/);
    await window.quickPick.pick('Discard them');

    assert.match(visible((await window.notifications.waitFor(/discarded/)).message), /\$\(bug\).*\[x\]\(command:y\)/);
    assert.equal(visible((await window.statusBar.waitFor(/bug/, 'switchback')).text), '$(bug)');
    assert.equal((await (await window.view('Branches')).row(['Local', /bug/])).label, '$(bug)');
    assert.equal(await window.page.locator('.notification-list-item-message a').count(), 0);
  });

  it('shows them as text in a tooltip too', async () => {
    const subject = '$(bug) **bold** [run](command:workbench.action.reloadWindow)';
    const window = await openWindow(diverged().branchWith('marked', {}, subject).root, {
      settings: { 'workbench.hover.delay': 100 },
    });
    const branches = await window.view('Branches');
    const tooltip = window.page.locator('.monaco-hover:visible');

    await eventually(async () => {
      await window.page.mouse.move(0, 0);
      await branches.root.getByText('marked', { exact: true }).last().hover();
      assert.ok((await tooltip.innerText({ timeout: 2000 })).replaceAll('\u2060', '').includes(subject));
    });

    assert.equal(await tooltip.locator('a, strong, .codicon').count(), 0);
  });

  it('logs each git command with its time', async () => {
    const window = await openWindow(diverged().root);
    await (await window.view('Branches')).click(['Local', 'topic']);
    await window.statusBar.waitFor('topic', 'switchback');

    await window.runCommand('Switchback: Show Log');

    await eventually(async () =>
      assert.match(
        (await window.page.locator('.output-view .view-lines').innerText()).replaceAll('\u00a0', ' '),
        /git .*\[\d+\sms\]/s,
      ),
    );
  });
});
