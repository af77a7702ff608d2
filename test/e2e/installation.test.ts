import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { temporaryFolder } from '../../scripts/support/folders';
import { openWindow } from './support';

describe('the installed package', () => {
  it('shows the branches of a repository in a clean profile', async () => {
    const cwd = temporaryFolder('repository');
    execFileSync('git', ['init', '--initial-branch=trunk'], { cwd });
    execFileSync('git', ['commit', '--allow-empty', '--message=Start'], { cwd });

    const window = await openWindow(cwd);
    const branches = await window.view('Branches');

    assert.equal((await branches.row(['Local', 'trunk'])).label, 'trunk');
  });
});
