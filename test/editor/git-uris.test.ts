import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { TestRepository } from '../support/repository';

const repo = new TestRepository(vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? '');

describe("a command on one of the built-in Git's URIs", () => {
  afterEach(() => repo.git('reset', '--hard'));

  // Git adds ".git" for the gutter's diff and ".diff" for a submodule. A real name can end the same way.
  for (const [file, added] of [
    ['notes', '.git'],
    ['notes', '.diff'],
    ['notes.diff', ''],
  ])
    it(`takes ${file} from a path that ends in ${file}${added}`, async () => {
      const names = ['notes', 'notes.diff', 'notes.git'];
      repo.stage(Object.fromEntries(names.map((name) => [name, 'staged'])));
      const git = (await vscode.extensions.getExtension('vscode.git').activate()).getAPI(1);
      const uri = git.toGitUri(vscode.Uri.file(repo.path(file)), 'HEAD');

      await vscode.commands.executeCommand('switchback.unstage', uri.with({ path: uri.path + added }));

      const staged = repo.git('diff', '--cached', '--name-only').split('\n');
      repo.git('add', '--', ...names);
      assert.deepEqual(
        staged,
        names.filter((name) => name !== file),
      );
    });
});
