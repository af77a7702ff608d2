import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as vscode from 'vscode';
import type { open } from '../../src/checkout';

describe('activation', () => {
  it('returns an API that works on the open repository', async () => {
    const extension = vscode.extensions.getExtension<{ open: typeof open }>('switchback.switchback');
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    assert.ok(extension, 'The extension is not loaded.');
    assert.ok(folder, 'No folder is open.');
    const git = (...args: string[]): string => execFileSync('git', args, { cwd: folder, stdio: 'pipe' }).toString();

    const service = await (await extension.activate()).open(folder);
    try {
      const outcome = await service.run({ kind: 'create', name: 'from-the-api' });

      assert.equal(outcome.status, 'done');
      assert.equal(git('branch', '--show-current'), 'from-the-api\n');
    } finally {
      service.dispose();
      // The other tests of this suite share the repository.
      git('switch', 'main');
    }
  });
});
