import assert from 'node:assert/strict';
import path from 'node:path';
import { open } from '../../src/checkout';
import { withEnvironment } from '../support/environment';
import { newFolder } from '../support/repository';
import { forked, programPath, restore, WindowsCheckout } from './support/checkout';

describe('paths on Windows', () => {
  const odd = 'src/ä ö&%PATH%^.ts';
  let repo: WindowsCheckout;
  before(() => {
    repo = WindowsCheckout.with({ main: { 'src/Deep/a.ts': '1\n', [odd]: '1\n' } }, newFolder('Jörg (Büro) 日本'));
    repo.write({ 'src/Deep/a.ts': '2\n', [odd]: '2\n' });
  });

  it('may have backslashes, and a drive letter in either case', async () => {
    const file = repo.path('src/Deep/a.ts');
    const small = file[0].toLowerCase() + file.slice(1);
    for (const name of ['.\\src\\Deep\\', small, file.replaceAll('\\', '/')]) {
      assert.deepEqual(await repo.changes(restore([name])), ['src/Deep/a.ts overwrite!'], name);
    }
    assert.deepEqual(await repo.changes({ kind: 'restore', pathspecs: ['src\\Deep\\*.ts'] }), [
      'src/Deep/a.ts overwrite!',
    ]);
  });

  it('cannot lead out of the working tree', async () => {
    for (const name of ['..\\x', 'c:\\windows', '\\\\?\\c:\\x', '.GIT\\config']) {
      assert.equal((await repo.plan(restore([name]))).problem?.code, 'outside-repository', name);
    }
  });

  it('may hold what a shell would expand, in a folder that is opened in another case', async () => {
    const service = await open(repo.path('src').toUpperCase());
    assert.equal((await service.run(restore([odd]))).status, 'done');
    assert.equal(repo.read(odd), '1\r\n');
  });

  it('finds git by a variable that is given in another case than the inherited one', async () => {
    const env = { Path: path.dirname(programPath('git.exe')) };
    const { root } = forked();
    await withEnvironment({ PATH: root }, async () => {
      await assert.rejects(open(root), { code: 'git-missing' });
      await open(root, { env });
    });
  });
});
