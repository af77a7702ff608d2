import assert from 'node:assert/strict';
import { diverged, restore, restoredThenSwitched, to } from '../support/checkout';
import { crashDuring } from '../support/crash';
import { eventually, openWindow } from './support';

describe('the history', () => {
  it('lists operations from before the start, and brings one saved file back alone @tour', async () => {
    const repo = diverged().write({ f: 'lost\n', same: 'lost too\n' });
    await repo.run(restore(['.']));
    await repo.run(to('topic'));
    const window = await openWindow(repo.root);
    const history = await window.view('History');

    await history.click(['Restored f, same from the index', 'same']);
    await eventually(async () => assert.ok((await window.editorLines('modified')).includes('lost too')));
    const labels = await history.labels();
    assert.ok(labels.indexOf('Switched to topic') < labels.indexOf('Restored f, same from the index'));
    assert.ok(labels.indexOf('Switched to topic') > labels.indexOf('Today'));
    await window.screenshot('history');
    await history.clickInlineAction(['Restored f, same from the index', 'same'], 'Bring Back This File');

    await eventually(() => assert.deepEqual([repo.read('same'), repo.read('f')], ['lost too\n', 'topic\n']));
    await history.row(['Brought back same']);
  });

  it('asks before an undo overwrites later text, even unsaved, and redo brings it back', async () => {
    const repo = diverged().write({ f: 'first\n' });
    await repo.run(restore(['f']));
    const window = await openWindow(repo.root);
    await window.openFile('f');
    await window.page.keyboard.type('second ');

    await window.runCommand('Switchback: Undo');
    await window.dialog.waitFor(/Save your changes to f/);
    await window.dialog.click('Save');
    await window.quickPick.waitFor('f changed after this operation');
    await window.screenshot('changed-since');
    await window.quickPick.pick('Undo anyway');
    await window.notifications.waitFor(/Undone/);
    assert.equal(repo.read('f'), 'first\n');
    await window.notifications.click(/Undone/, 'Redo');

    await eventually(() => assert.equal(repo.read('f'), 'second main\n'));
  });

  it('is walked back and forth with the buttons in its title', async () => {
    const repo = diverged();
    await repo.run(to('topic'));
    const window = await openWindow(repo.root);
    const history = await window.view('History');

    await history.clickButton('Undo');
    await window.statusBar.waitFor(/Undone/);
    assert.equal(repo.branch, 'main');
    await history.clickButton('Redo');

    await eventually(() => assert.equal(repo.branch, 'topic'));
  });

  it('undoes and redoes an older entry from its row, and leaves the later one', async () => {
    const repo = await restoredThenSwitched();
    const window = await openWindow(repo.root);
    const history = await window.view('History');

    await history.clickInlineAction(['Restored same from the index'], 'Undo This');
    await window.statusBar.waitFor(/Undone: Restored same/);
    assert.deepEqual([repo.read('same'), repo.branch], ['precious\n', 'topic']);
    await window.screenshot('undo-this');
    await history.clickInlineAction(['Restored same from the index'], 'Redo This');

    await eventually(() => assert.deepEqual([repo.status, repo.branch], ['', 'topic']));
  });

  it('offers to roll back after a crash', async () => {
    const repo = diverged().write({ f: 'precious\n' });
    await repo.run({ kind: 'branch', name: 'earlier' });
    const before = repo.state();
    await crashDuring(repo, restore(['f'], { source: 'topic' }), 'hook');
    const window = await openWindow(repo.root);

    await window.notifications.waitFor(/did not finish: Restored f from topic/);
    await window.screenshot('crash-offer');
    await window.notifications.click(/did not finish/, 'Roll Back');

    await eventually(() => assert.deepEqual(repo.state(), before));
  });

  it('is cleared after a question', async () => {
    const repo = diverged().write({ f: 'secret\n' });
    await repo.run(restore(['f']));
    const window = await openWindow(repo.root);

    await (await (await window.view('History')).titleMenu()).choose('Clear History…');
    await window.quickPick.pick('Delete it for good');

    await eventually(async () => assert.deepEqual(await repo.history(), []));
  });

  it('lets the user go on without undo past the size limit', async () => {
    const repo = diverged().makeHuge('f');
    const window = await openWindow(repo.root);

    await (await (await window.explorer()).contextMenu(['f'])).choose('Switchback', 'Discard Changes (Reversible)');
    await window.quickPick.pick('Discard them');
    await window.quickPick.pick('Go on without undo');

    await eventually(() => assert.equal(repo.status, ''));
    assert.deepEqual(await repo.history(), []);
  });
});
