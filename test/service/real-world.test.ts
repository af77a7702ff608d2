import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { parsePathList } from '../../src/checkout/queries/path-list';
import { Service } from '../../src/checkout/service';
import { fileHistory } from '../../src/git/history';
import { readRefDetails } from '../../src/git/ref-details';
import { recentNames } from '../../src/git/reflog';
import { Checkout, create, diverged, mergeable, restore, to } from '../support/checkout';
import { gitWrapper, withEnvironment } from '../support/environment';
import { newFolder, numbered } from '../support/repository';
import { tour } from '../support/tour';

describe('file names', () => {
  for (const name of [
    'a b',
    'line\nend',
    '-rf',
    '--upload-pack=x',
    ':(top)x',
    '[ab]*?',
    'back\\slash"',
    'e\u0301',
    '日本語/файл',
    'd/__proto__',
  ]) {
    it(`can be ${JSON.stringify(name)}`, async () => {
      const repo = Checkout.init()
        .commit({ [name]: numbered(20), a: '', é: '' })
        .branchWith('topic', { [name]: numbered(20, { 20: 'topic' }) });
      await tour(repo, name);
      await repo.write({ a: 'bystander', é: 'bystander' }).run(restore([name], { source: 'main' }));
      assert.deepEqual([repo.read('a'), repo.read('é')], ['bystander', 'bystander']);
    });
  }

  it('need not be UTF-8, and two such are not mistaken for each other', async () => {
    const repo = Checkout.init();
    const put = (byte, content) =>
      fs.writeFileSync(Buffer.concat([Buffer.from(repo.path('caf')), Buffer.of(byte)]), content);
    put(0xe8, 'other');
    put(0xe9, numbered(20));
    repo.commit().git('switch', '--create', 'topic');
    put(0xe9, numbered(20, { 20: 'topic' }));
    repo.commit().git('switch', 'main');
    await tour(repo, 'caf\udce9', (content) => put(0xe9, content));
    assert.equal(repo.files()['caf\xe8'], '644 other');
    await repo.refused(restore(['caf\ufffd']), 'no-such-path');
  });

  // Most telling with TMPDIR on a file system that ignores case.
  it('can change only in case', async () => {
    const repo = Checkout.init().commit({ Readme: numbered(20), other: '' });
    repo.git('switch', '--create', 'topic');
    repo.git('mv', 'Readme', 'README');
    repo.commit({ README: numbered(21) }).git('switch', 'main');
    await repo.roundTrip(to('topic'));
    await repo.roundTrip(restore(['.'], { source: 'main', to: 'both' }));
    assert.deepEqual([Object.keys(repo.files()), repo.read('Readme')], [['Readme', 'other'], numbered(20)]);
    await repo.undo();
    repo.write({ README: numbered(21, { 1: 'mine' }) });
    assert.deepEqual((await repo.refused(to('main'), 'local-changes')).paths, ['README']);
    for (const localChanges of ['discard', 'park', 'merge']) {
      await repo.roundTrip(to('main', { localChanges }));
      assert.equal(repo.read('Readme'), numbered(20, localChanges === 'merge' ? { 1: 'mine' } : {}));
      await repo.undo();
    }
  });

  it('can change from file to folder and back', async () => {
    const repo = Checkout.init().commit({ a: 'file', 'b/c': 'folder' });
    repo.git('switch', '--create', 'topic');
    repo.write({ a: null, b: null }).commit({ 'a/d': 'folder', b: 'file' }).git('switch', 'main');
    await repo.roundTrip(to('topic'));
    await repo.roundTrip(restore(['.'], { source: 'main', to: 'both' }));
    assert.deepEqual(Object.keys(repo.files()), ['a', 'b/c']);
  });
});

describe('bad input', () => {
  it('that looks like an option is not one', async () => {
    const repo = diverged();
    for (const text of ['--detach', '-f', '--output=x', '^main', 'a\0b']) {
      for (const request of [
        to(text),
        to(text, { detach: true }),
        create('x', { startPoint: text }),
        restore(['f'], { source: text }),
      ])
        await repo.refused(request, 'unknown-revision');
    }
  });

  it('that leads outside the repository is refused', async () => {
    const repo = diverged().commit({ 'd/x': 'old' }).write({ d: null });
    const outside = new Checkout(newFolder()).write({ x: 'not ours' });
    fs.symlinkSync(outside.root, repo.path('d'));
    for (const path of ['../x', 'a/../../x', outside.path('x'), '.git/config', 'd/x'])
      await repo.refused(restore([path]), 'outside-repository');
    await repo.refused({ kind: 'restore', pathspecs: ['../*'] }, 'outside-repository');
    await repo.roundTrip(restore(['.']));
    assert.deepEqual(outside.files(), { x: '644 not ours' });
  });

  it('that names no path does not mean every path', async () => {
    const repo = diverged().write({ f: 'edit' });
    for (const more of [{}, { paths: [] }, { paths: [''] }, { pathspecs: [] }, { pathspecs: [''] }])
      await repo.refused({ kind: 'restore', ...more }, 'no-such-path');
    await repo.refused({ kind: 'resolve', paths: [], side: 'ours' }, 'no-such-path');
  });

  it('of the wrong shape is refused by field', async () => {
    const repo = diverged().write({ f: 'edit' });
    for (const request of [
      undefined,
      { kind: 'toString' },
      to(7),
      to('topic', { localChanges: 'stash' }),
      restore('f'),
      restore(['f'], { to: 'staged' }),
      { kind: 'sparse' },
    ]) {
      await repo.refused(request as never, 'invalid-request');
    }
  });

  it('in a list file is refused with its cause', () => {
    const lists: [Buffer, RegExp][] = [
      [Buffer.alloc(64 * 2 ** 20 + 1, 'f\n'), /larger than 64 MiB/],
      [Buffer.from('fffe000066000000', 'hex'), /UTF-32/],
      [Buffer.from('f\ncaf\xe9\n', 'latin1'), /Line 2 of the list is not UTF-8/],
      [Buffer.from('f\n\n"open\n'), /Line 3 of the list opens a quote/],
    ];
    for (const [bytes, message] of lists)
      assert.throws(() => parsePathList(bytes, () => false), { code: 'invalid-list', message });
  });

  it('over the stated limits is refused', async () => {
    const repo = diverged();
    await repo.refused(restore(Array(500_001).fill('f')), 'too-many');
    await repo.refused({ kind: 'restore', pathspecs: Array.from({ length: 1001 }, (_, at) => `${at}*`) }, 'too-many');
    assert.equal((await (await repo.makeHuge('f').service()).hunks({ path: 'f' })).problem?.code, 'whole-file-only');
  });
});

describe("the user's set-up", () => {
  const setUps = {
    'colours and columns': {
      'color.ui': 'always',
      'column.ui': 'always',
      'core.abbrev': '4',
      'core.quotePath': 'true',
      'status.showUntrackedFiles': 'no',
    },
    'diff settings': {
      'diff.external': 'false',
      'diff.noprefix': 'true',
      'diff.renames': 'copies',
      'diff.interHunkContext': '9',
      'diff.relative': 'true',
      'diff.x.textconv': 'false',
      'diff.x.command': 'false',
    },
    'log settings': {
      'log.showSignature': 'true',
      'log.follow': 'true',
      'log.decorate': 'full',
      'format.pretty': 'oneline',
      'i18n.logOutputEncoding': 'UTF-16',
      'grep.patternType': 'fixed',
    },
    'signing and no identity': {
      'commit.gpgSign': 'true',
      'gpg.program': 'false',
      'user.name': '',
      'user.useConfigOnly': 'true',
    },
    'a split index and parallel checkout': {
      'core.splitIndex': 'true',
      'index.version': '4',
      'core.untrackedCache': 'true',
      'checkout.workers': '4',
      'checkout.thresholdForParallelism': '1',
    },
  };
  for (const [name, settings] of Object.entries(setUps)) {
    it(`can have ${name}`, async () => {
      const repo = mergeable().write({ '.git/info/attributes': '* diff=x' });
      const environment = Object.fromEntries(
        Object.entries(settings).flatMap(([key, value], at) => [
          [`GIT_CONFIG_KEY_${at}`, key],
          [`GIT_CONFIG_VALUE_${at}`, value],
        ]),
      );
      repo.options = { env: { ...environment, GIT_CONFIG_COUNT: String(Object.keys(settings).length) } };
      await tour(repo);
      const { repo: opened } = await Service.open(repo.root, repo.options);
      assert.equal((await fileHistory(opened, 'f').next()).value[0].subject, 'Work on topic');
      assert.deepEqual(await recentNames(opened), ['topic', 'main']);
    });
  }

  it('can have a git that speaks German', async () => {
    const repo = mergeable().remote('origin', { main: 'topic' });
    repo.git('branch', '--set-upstream-to=origin/main');
    await withEnvironment({ LC_ALL: 'C.UTF-8', LANGUAGE: 'de' }, async () => {
      assert.match(repo.git('status'), /Auf Branch/);
      await tour(repo);
      assert.equal(
        (await readRefDetails((await Service.open(repo.root)).repo, ['refs/heads/main']))[0].upstream?.behind,
        1,
      );
    });
  });

  it('can use SHA-256', () =>
    tour(
      Checkout.init('--object-format=sha256')
        .commit({ f: numbered(20) })
        .branchWith('topic', { f: numbered(20, { 20: 'topic' }) }),
    ));

  it('can have no reflog', async () => {
    const repo = mergeable().write({ '.git/logs': null });
    repo.git('config', 'core.logAllRefUpdates', 'false');
    await repo.refused(to('-'), 'unknown-revision');
    await tour(repo);
    assert.deepEqual(await recentNames((await Service.open(repo.root)).repo), []);
  });

  it('decides the number of checkout workers', async () => {
    const repo = diverged().branchWith('wide', { a: '1', b: '2' });
    repo.git('config', 'checkout.workers', '2');
    repo.git('config', 'checkout.thresholdForParallelism', '1');
    await withEnvironment({ GIT_TRACE: repo.path('.git/trace') }, () => repo.run(to('wide')));
    assert.equal(repo.read('.git/trace')?.match(/run_command: git checkout--worker/g)?.length, 2);
  });
});

describe('other programs', () => {
  it('can hold the index lock for a moment', async () => {
    const repo = diverged().write({ '.git/index.lock': '' });
    setTimeout(() => repo.write({ '.git/index.lock': null }), 300);
    await repo.run(to('topic'));
  });

  it('keep their lock, and we say so', async () => {
    const repo = diverged();
    await repo.run(to('topic'));
    repo.write({ f: 'edit', '.git/index.lock': 'theirs' });
    for (const call of [() => repo.run(restore(['f']), 'refused'), () => repo.undo({ force: true }, 'refused')])
      await repo.refused(call, 'locked');
    assert.deepEqual([await repo.changes(restore(['f'])), repo.read('.git/index.lock')], [['f overwrite!'], 'theirs']);
  });

  it('can take the lock at the last moment', async () => {
    const repo = diverged();
    repo.options = { gitPath: gitWrapper('[ "$1" = switch ] && touch .git/index.lock') };
    await repo.refused(() => repo.run(to('topic'), 'refused'), 'locked');
  });

  it('find the index untouched by our reads', async () => {
    const repo = diverged().write({ f: 'edit', same: 'same\n' });
    const { ino, mtimeMs } = fs.statSync(repo.path('.git/index'));
    for (const localChanges of ['keep', 'merge', 'park', 'discard']) await repo.plan(to('topic', { localChanges }));
    await repo.plan(restore(['.']));
    const now = fs.statSync(repo.path('.git/index'));
    assert.deepEqual([now.ino, now.mtimeMs], [ino, mtimeMs]);
  });

  it('can edit a file between our look and the switch', async () => {
    const repo = diverged();
    repo.options = { gitPath: gitWrapper('[ "$1" = switch ] && echo meanwhile > f') };
    assert.deepEqual([(await repo.run(to('topic'), 'refused')).problem?.paths, repo.read('f')], [['f'], 'meanwhile\n']);
  });
});
