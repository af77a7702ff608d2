import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as vscode from 'vscode';
import { COMMANDS } from '../../src/ui/commands';
import { TestRepository } from '../support/repository';

const repo = new TestRepository(vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? '');
/** A command that opened a picker would never resolve, and fail by its timeout. */
const run = (name, ...args) => vscode.commands.executeCommand(`switchback.${name}`, ...args);
const done = async (name, ...args) => assert.equal((await run(name, ...args))?.status, 'done', name);

describe('commands with arguments', () => {
  before(async () => {
    await vscode.extensions.getExtension('switchback.switchback')?.activate();
    repo
      .commit({ f: 'base\n', 'd/g': 'g\n', 'e/h': 'h\n', gone: 'gone\n' })
      .branchWith('topic', { f: 'topic\n' })
      .commit({ f: 'main\n', gone: null });
  });

  afterEach(() => {
    repo.git('reset', '--hard');
    repo.git('switch', 'main');
    repo.git('clean', '-fd');
  });

  it('are all registered, each with its code', async () => {
    const { commands } = vscode.extensions.getExtension('switchback.switchback')?.packageJSON.contributes ?? {};
    const registered = await vscode.commands.getCommands();
    const ids = commands.map(({ command }) => command);
    const twins = Object.keys(COMMANDS).map((name) => `_switchback.sourceControl.${name}`);
    assert.deepEqual(
      ids.filter((id) => !registered.includes(id)),
      [],
    );
    assert.deepEqual(
      ids
        .filter((id) => !twins.includes(id))
        .map((id) => id.replace('switchback.', ''))
        .sort(),
      [...Object.keys(COMMANDS), 'connectAgent', 'refresh', 'showLog'].sort(),
    );
  });

  it('switch, by a name or an object', async () => {
    await done('switchBranch', 'topic');
    assert.equal(repo.branch, 'topic');
    await done('switchToPrevious');
    await done('detach', { target: 'topic', repository: repo.path('f') });
    assert.deepEqual([repo.branch, repo.read('f')], ['', 'topic\n']);
    await done('goBack');
    assert.notEqual(repo.branch, '');
  });

  it('create, and undo', async () => {
    await done('createBranch', { name: 'made', startPoint: 'topic', track: 'direct' });
    assert.equal(repo.git('rev-parse', '--abbrev-ref', '@{upstream}'), 'topic');
    await done('undo');
    assert.equal(repo.git('branch', '--list', 'made'), '');
    await done('redo');
    assert.equal(repo.branch, 'made');
  });

  it('do nothing for a row that the editor has forgotten', async () => {
    await done('switchBranch', 'topic');
    const before = repo.write({ f: 'edit', u: 'new' }).state();
    const file = { resourceUri: vscode.Uri.file(repo.path('f')) };
    const park = (...files) => vscode.commands.executeCommand('_switchback.sourceControl.parkChanges', ...files);

    assert.equal(await run('undoEntry', undefined, undefined), undefined);
    assert.equal(await run('parkChanges', file, [file, undefined]), undefined);
    assert.equal(await park(undefined), undefined);
    assert.equal(await park(file, undefined), undefined);
    assert.deepEqual(repo.state(), before);

    assert.equal((await park(file))?.status, 'done');
    assert.equal(repo.status, '?? u');
    await done('undo');
  });

  it("take undefined from a program, or from a view's title, for no arguments", async () => {
    await done('switchBranch', 'topic');
    await done('undoEntry', undefined);
    assert.equal(repo.branch, 'main');
    await done('redo', undefined, undefined);
    assert.equal(repo.branch, 'topic');
    repo.write({ f: 'edit' });
    await done('parkChanges', undefined);
    assert.equal(repo.status, '');
    await done('undo');
  });

  it('answer the question about local changes', async () => {
    await done('switchBranch', {
      target: 'topic',
      localChanges: 'discard',
      repository: repo.write({ f: 'edit' }).root,
    });
    assert.equal(repo.read('f'), 'topic\n');
    await done('parkChanges', { repository: repo.write({ f: 'parked' }).root });
    await done('applyParked', { id: repo.id('stash') });
    assert.equal(repo.read('f'), 'parked');
  });

  it('restore', async () => {
    await done('restoreFromCommit', { paths: ['f'], source: 'topic', to: 'both' });
    await done('unstage', vscode.Uri.file(repo.path('f')));
    assert.equal(repo.status, ' M f');
    await done('discardChanges', { paths: ['.'], overwrite: true, repository: repo.write({ loose: '' }).root });
    assert.equal(repo.status, '?? loose');
    await done('discardAll', { overwrite: true });
    await done('restoreLines', { paths: ['f'], source: 'main~', lines: [{ side: 'current', first: 1, last: 1 }] });
    assert.equal(repo.read('f'), 'base\n');
    await done('restoreByPattern', { pathspecs: ['f*'], source: 'HEAD', overwrite: true });
    await done('restoreDeletedFile', { file: 'gone' });
    assert.deepEqual([repo.status, repo.read('gone')], ['?? gone', 'gone\n']);
    await done('restoreFromList', { file: repo.write({ '.git/list': 'f\r\n' }).path('.git/list'), source: 'topic' });
    assert.equal(repo.read('f'), 'topic\n');
  });

  it('resolve and recreate a conflict', async () => {
    repo.conflict('merge', 'topic');
    await done('resolveConflicts', { side: 'theirs' });
    assert.equal(repo.read('f'), 'topic\n');
    assert.equal(
      (await run('recreateConflict', { paths: ['f'], style: 'merge', overwrite: true }))?.status,
      'conflicts',
    );
  });

  it('export, add a worktree and narrow the checkout', async () => {
    await done('exportRevision', { source: 'topic', folder: repo.path('exported') });
    assert.equal(repo.read('exported/f'), 'topic\n');
    await done('openInWorktree', { target: 'topic', folder: repo.path('linked'), open: false });
    await done('undo', { repository: repo.root });
    assert.equal(fs.existsSync(repo.path('linked')), false);
    await done('chooseSparseFolders', { folders: ['d'], repository: repo.root });
    assert.deepEqual([repo.read('d/g'), repo.read('e/h')], ['g\n', null]);
    await done('disableSparse', { repository: repo.root });
  });

  it('resolve with the refusal for bad input', async () => {
    const before = repo.state();
    assert.equal(
      (await run('switchBranch', { target: '--force', repository: repo.root }))?.problem.code,
      'unknown-revision',
    );
    assert.equal(await run('discardChanges', { paths: [], overwrite: true, repository: repo.root }), undefined);
    assert.deepEqual(repo.state(), before);
  });
});

describe('previews', () => {
  const read = async (path) => {
    const query = JSON.stringify({ kind: 'blob', mode: '100644', oid: repo.id(`:${path}`), root: repo.root, path });
    return Buffer.from(
      await vscode.workspace.fs.readFile(vscode.Uri.from({ scheme: 'switchback', path: `/${path}`, query })),
    );
  };

  it('keep every byte, and stop at their size limit', async () => {
    const bytes = Buffer.from([0xff, 0xfe, 0, 0xe9]);
    repo.stage({ small: bytes, large: Buffer.alloc(16 * 2 ** 20 + 1) });
    assert.deepEqual(await read('small'), bytes);
    assert.match((await read('large')).toString(), /too large to preview/);
    repo.git('reset', '--hard');
  });
});
