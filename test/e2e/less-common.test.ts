import assert from 'node:assert/strict';
import { Checkout, diverged, restore } from '../support/checkout';
import { eventually, openWindow } from './support';

describe("a view's title buttons", () => {
  it('do not act on the row that has the focus', async () => {
    const repo = diverged().write({ f: 'older' });
    await repo.run(restore(['f']));
    await repo.write({ same: 'newer' }).run(restore(['same']));
    const window = await openWindow(repo.root, { settings: { 'switchback.branchClick': 'select' } });
    const [branches, history] = [await window.view('Branches'), await window.view('History')];

    await branches.click(['Local', 'topic']);
    await branches.clickButton(/^Switch Branch/);
    await window.quickPick.waitFor('Switch Branch');
    await window.quickPick.escape();
    await history.click([/Restored f/, 'f']);
    await history.clickButton('Undo');

    await eventually(() => assert.deepEqual([repo.branch, repo.status], ['main', ' M same']));
  });
});

describe('the switch picker', () => {
  it('pins a favourite, previews, and applies parked changes', async () => {
    const repo = diverged().branchWith('other', {}).write({ same: 'parked' });
    await repo.run({ kind: 'park' });
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Switch Branch…');
    await eventually(async () => assert.match((await window.quickPick.row('topic')).description, /Work on topic/));
    await window.quickPick.clickRowButton('topic', 'Add to Favourites');
    await eventually(async () => assert.equal((await window.quickPick.labels())[0], 'topic'));
    await window.quickPick.clickRowButton('topic', 'Preview Switch');
    await window.notifications.waitFor(/Switching to topic changes 1 file/);
    await window.runCommand('Switchback: Switch Branch…');
    await eventually(async () => assert.match((await window.quickPick.row('main')).description, /Work on main/));
    await window.screenshot('picker-with-parked');
    await window.quickPick.clickRowButton('Parked on main', 'Apply Parked Changes');

    await eventually(() => assert.equal(repo.read('same'), 'parked'));
  });

  it('asks which remote a name from the reflog means, and about a namesake that tracks another', async () => {
    const repo = diverged().remote('a', { topic: 'main' }).remote('b', { topic: 'topic' });
    repo.git('branch', '--delete', '--force', 'topic');
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Switch to Previous Branch');
    await window.quickPick.waitFor(/Several remotes/);
    await window.quickPick.pick('b/topic');
    await window.statusBar.waitFor('topic', 'switchback');
    await (await window.view('Branches')).click(['Remotes', 'a', 'topic']);
    await window.quickPick.waitFor(/does not track a\/topic/);
    await window.screenshot('namesake');
    await window.quickPick.pick(/another name/);
    await window.inputBox.waitFor('Create Branch');
    await window.inputBox.type('from-a');
    await window.inputBox.accept();

    await eventually(() => assert.equal(repo.git('rev-parse', '--abbrev-ref', 'from-a@{upstream}'), 'a/topic'));
  });
});

describe('with conflicts', () => {
  const conflicted = () =>
    Checkout.init()
      .commit({ 'd/a': '0\n', 'd/b': '0\n', 'd/c': '0\n' })
      .branchWith('topic', { 'd/a': '1\n', 'd/b': '1\n' })
      .commit({ 'd/a': '2\n', 'd/b': '2\n' })
      .conflict('merge', 'topic');

  it('a discard can leave the conflicted files', async () => {
    const repo = conflicted().write({ 'd/c': 'edit\n' });
    const window = await openWindow(repo.root);

    await (await (await window.explorer()).contextMenu(['d'])).choose('Switchback', 'Discard Changes (Undoable)');
    await window.quickPick.pick(/Leave the conflicted files/);
    await window.quickPick.pick(/Overwrite and restore/);

    await eventually(() => assert.equal(repo.status, 'UU d/a\nUU d/b'));
  });

  it('sides can be taken file by file', async () => {
    const repo = conflicted();
    const window = await openWindow(repo.root);

    await window.runCommand('Switchback: Take Ours or Theirs…');
    await window.quickPick.pick('Decide file by file');
    await window.quickPick.waitFor('Take a Side in d/a');
    await window.quickPick.pick('main');
    await window.quickPick.waitFor('Take a Side in d/b');
    await window.quickPick.pick('topic');

    await eventually(() =>
      assert.deepEqual([repo.read('d/a'), repo.read('d/b'), repo.status], ['2\n', '1\n', 'M  d/b']),
    );
  });
});

describe('a restore of many files', () => {
  it('from a stash is shown first', async () => {
    const files = (content) => Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`d/${at}`, content]));
    const repo = Checkout.init().commit(files('committed'));
    repo.write(files('stashed')).git('stash', '--message=Half done');
    const window = await openWindow(repo.root);

    await (await (await window.explorer()).contextMenu(['d'])).choose('Restore from Commit…');
    await window.quickPick.pick(/Branch, tag, stash/);
    await window.quickPick.pick(/Half done/);
    await window.quickPick.waitFor(/changes 12 files/);
    await window.screenshot('many-files');
    await window.quickPick.pick('Restore 12 files');

    await eventually(() => assert.equal(repo.read('d/11'), 'stashed'));
  });
});
