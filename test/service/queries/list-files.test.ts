import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { Checkout } from '../../support/checkout';
import { newFolder } from '../../support/repository';

describe('a list file', () => {
  const names = ['app/[id]/p', 'app/i/p', 'app/i/gone', 'app/i/new', 'A story', 'story'];
  const all = (content) => Object.fromEntries(names.map((name) => [name, content]));
  let repo, link, listFile;
  before(() => {
    repo = Checkout.init().commit(all('old')).write(all('edit')).write({ 'app/[id]/new': 'untracked' });
    const outside = newFolder();
    [link, listFile] = [path.join(outside, 'link'), path.join(outside, 'list')];
    fs.symlinkSync(repo.root, link, 'junction');
  });
  const listing = (content) => (fs.writeFileSync(listFile, content), { kind: 'restore', listFile });
  const selected = async (content) => {
    const { changes, problem } = await repo.plan(listing(content));
    return problem?.code ?? changes.map((change) => change.path);
  };

  it('takes absolute paths, paths through a link and the output of find literally', async () => {
    for (const name of [repo.path('app/[id]/p'), path.join(link, 'app/[id]/p'), './app/[id]/p', 'app/[id]/'])
      for (const end of ['\n', '\0']) assert.deepEqual(await selected(name + end), ['app/[id]/p'], name);
  });

  it('does not turn an untracked or missing name into a pattern', async () => {
    for (const name of ['./app/[id]/new', 'app/[id]/gone', repo.path('app/*/p')])
      for (const end of ['\n', '\0']) assert.equal(await selected(name + end), 'no-such-path', name);
  });

  it('takes patterns and exclusions, and a name that starts like a status', async () => {
    assert.deepEqual(await selected('app/*/p\n:!app/i\nA story\n'), ['A story', 'app/[id]/p']);
    assert.equal(await selected('A tale\n'), 'no-such-path');
  });

  it('is refused when it holds statuses', async () => {
    for (const command of ['status --short', 'status --short --branch', 'diff --name-status'])
      for (const more of [[], ['-z']]) {
        const { stdout } = repo.tryGit(...command.split(' '), ...more);
        assert.match((await repo.refused(listing(stdout), 'invalid-list')).message, /Line 1 .* status/);
      }
    for (const line of ['?? other', 'M story', 'R  old -> story', 'R100\told\tstory', 'UU story'])
      assert.match((await repo.plan(listing(`story\n${line}\n`))).problem?.message, /Line 2 .* status/, line);
  });

  it('is refused when it is missing, a folder, empty, or leads outside', async () => {
    const refusal = (name) => repo.refused({ kind: 'restore', listFile: name }, 'invalid-list');
    assert.match((await refusal('nowhere')).message, /does not exist/);
    assert.match((await refusal('app')).message, /not a plain file/);
    await repo.refused({ kind: 'restore', listFile: 7 }, 'invalid-request');
    assert.equal(await selected('\n'), 'no-such-path');
    for (const name of [listFile, path.join(link, '.git/config'), '../x'])
      assert.equal(await selected(name), 'outside-repository', name);
  });

  it('adds to the paths of its request, knows the names of the source, and can be undone', async () => {
    const other = Checkout.init()
      .commit({ '[a]': 'old', a: 'old', b: 'old' })
      .commit({ '[a]': null, a: 'new', b: 'new' });
    await other.roundTrip({ ...listing('[a]\r\n'), paths: ['b'], source: 'HEAD~' });
    assert.deepEqual(
      ['[a]', 'a', 'b'].map((name) => other.read(name)),
      ['old', 'new', 'old'],
    );
  });
});
