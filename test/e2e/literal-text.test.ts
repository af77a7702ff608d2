import assert from 'node:assert/strict';
import { diverged } from '../support/checkout';
import { eventually, openWindow } from './support';

describe('names and subjects', () => {
  it('show their links and icon codes as text @tour', async () => {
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
    assert.equal((await window.statusBar.waitFor(/bug/, 'switchback')).text, 'Switch');
    assert.equal((await (await window.view('Branches')).row(['Local', /bug/])).label, '$(bug)');
    assert.equal(await window.page.locator('.notification-list-item-message a').count(), 0);
  });

  it('show them as text in a tooltip too', async () => {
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
});
