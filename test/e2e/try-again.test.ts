import assert from 'node:assert/strict';
import { diverged, restore } from '../support/checkout';
import { eventually, openWindow } from './support';

const discardAndSwitch = (window, repository: string) =>
  window.host.evaluate(
    async ({ commands }, args) => void (await commands.executeCommand('switchback.switchBranch', args)),
    { repository, target: 'topic', localChanges: 'discard' },
  );

describe('Try Again', () => {
  it('repeats a switch that could not write a file, with the answers already given', async () => {
    const repo = diverged().write({ f: 'mine\n', '.git/info/attributes': 'f filter=gate\n', '.git/shut': '' });
    repo.configure({
      'filter.gate.clean': 'cat',
      'filter.gate.smudge': 'text=$(cat); test "$text" = topic && test -e .git/shut && exit 1; echo "$text"',
      'filter.gate.required': 'true',
    });
    const window = await openWindow(repo.root);

    await discardAndSwitch(window, repo.root);
    assert.deepEqual((await window.notifications.waitFor(/as they were/)).buttons, ['Try Again', 'Show Log']);
    assert.deepEqual([repo.branch, repo.read('f')], ['main', 'mine\n']);
    repo.write({ '.git/shut': null });
    await window.notifications.click(/as they were/, 'Try Again');

    assert.deepEqual((await window.notifications.waitFor(/Switched to topic/)).buttons, ['Undo']);
    assert.deepEqual([repo.branch, repo.read('f')], ['topic', 'topic\n']);
  });

  it('discards nothing that was written after the first try', async () => {
    const repo = diverged().write({ f: 'mine\n', '.git/index.lock': '' });
    const window = await openWindow(repo.root);

    await discardAndSwitch(window, repo.root);
    await window.notifications.waitFor(/index.lock/);
    repo.write({ '.git/index.lock': null, same: 'later\n' });
    await window.notifications.click(/index.lock/, 'Try Again');

    await window.notifications.waitFor(/same changed since/);
    assert.deepEqual([repo.branch, repo.read('same')], ['main', 'later\n']);
  });

  it('repeats an undo', async () => {
    const repo = diverged().write({ f: 'mine\n' });
    await repo.run(restore(['f']));
    const window = await openWindow(repo.write({ '.git/index.lock': '' }).root);

    await window.runCommand('Switchback: Undo');
    await window.notifications.waitFor(/index.lock/);
    repo.write({ '.git/index.lock': null });
    await window.notifications.click(/index.lock/, 'Try Again');

    await eventually(() => assert.equal(repo.read('f'), 'mine\n'));
  });
});
