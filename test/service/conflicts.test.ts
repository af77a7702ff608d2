import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, diverged, to, withSubmodule } from '../support/checkout';
import { numbered } from '../support/repository';

const resolve = (side, paths = ['f'], more = {}) => ({ kind: 'resolve', paths, side, ...more }) as const;

describe('the sides of a conflict', () => {
  const rebase =
    (...options) =>
    (repo) => (repo.git('switch', 'topic'), repo.conflict('rebase', ...options, 'main'));
  const ofRebase = [
    'rebase',
    /^main, the branch you are rebasing onto$/,
    /^topic, your commit, being replayed$/,
    'topic',
  ];
  const here = /^main, the branch you are on$/;
  const cases = {
    'a merge': [
      (repo) => repo.conflict('merge', 'topic'),
      'merge',
      here,
      /^topic, the branch you are merging in$/,
      'topic',
    ],
    'a rebase': [rebase('--merge'), ...ofRebase],
    'a rebase that applies patches': [rebase('--apply'), ...ofRebase],
    'a cherry-pick': [
      (repo) => repo.conflict('cherry-pick', 'topic'),
      'cherry-pick',
      here,
      /"Work on topic", the commit you are cherry-picking$/,
      'topic',
    ],
    'a revert': [
      (repo) => repo.conflict('revert', 'topic'),
      'revert',
      here,
      /^Before \w+ "Work on topic", the file without/,
      'base',
    ],
    am: [
      (repo) =>
        repo
          .write({ '.git/p': `${repo.git('format-patch', '-1', '--stdout', 'topic')}\n` })
          .conflict('am', '--3way', '.git/p'),
      'am',
      here,
      /^"Work on topic", the patch/,
      'topic',
    ],
    'a stash pop': [
      (repo) => (
        repo.write({ f: 'mine\n' }).git('stash', '--message=Half done'),
        repo.commit({ f: 'other\n' }).conflict('stash', 'pop')
      ),
      'stash',
      here,
      /Half done", the stash/,
      'mine',
    ],
    'bringing changes along': [
      (repo) => repo.write({ f: 'mine\n' }).run(to('topic', { localChanges: 'merge' }), 'conflicts'),
      'bring',
      /^topic, where you switched to$/,
      /^Your changes, brought along from main$/,
      'mine',
    ],
    'a squash, which leaves no trace': [
      (repo) => (repo.write({ same: 'x' }).git('stash'), repo.conflict('merge', '--squash', 'topic')),
      'unknown',
      /does not record/,
      /does not record/,
      'topic',
    ],
  };
  for (const [name, [start, origin, ours, theirs, content]] of Object.entries(cases)) {
    it(`are named in ${name}`, async () => {
      const repo = diverged();
      await start(repo);
      const [file] = (await (await repo.service()).conflicts()).files;
      assert.equal(file.origin, origin);
      assert.match(`${file.ours.name}, ${file.ours.role}`, ours);
      assert.match(`${file.theirs.name}, ${file.theirs.role}`, theirs);
      await repo.roundTrip(resolve('theirs'));
      assert.equal(repo.read('f'), `${content}\n`);
    });
  }
});

describe('taking a side', () => {
  it('can leave the conflict unstaged', async () => {
    const repo = diverged().conflict('merge', 'topic');
    await repo.roundTrip(resolve('ours', ['.'], { stage: false }));
    assert.deepEqual([repo.read('f'), repo.status], ['main\n', 'UU f']);
  });

  it('loses work only if the markers were edited', async () => {
    const repo = diverged().conflict('merge', 'topic');
    assert.deepEqual(await repo.changes(resolve('ours')), ['f overwrite']);
    assert.deepEqual(await repo.write({ f: 'by hand' }).changes(resolve('ours')), ['f overwrite!']);
  });

  it('does not take our own markers for edits either', async () => {
    const repo = diverged().write({ f: 'mine\n' });
    await repo.run(to('topic', { localChanges: 'merge' }), 'conflicts');
    assert.deepEqual(await repo.changes(resolve('theirs')), ['f overwrite']);
    await repo.run({ kind: 'reconflict', paths: ['f'], style: 'diff3' }, 'conflicts');
    assert.deepEqual(await repo.changes(resolve('theirs')), ['f overwrite']);
  });

  it('refuses a file without a conflict', () =>
    diverged()
      .conflict('merge', 'topic')
      .refused(resolve('ours', ['f', 'same']), 'no-such-path'));

  const link = (repo, target) => (fs.rmSync(repo.path('f')), fs.symlinkSync(target, repo.path('f')));
  const kinds = {
    'both added': [(repo) => repo.write({ g: 'ours' }), (repo) => repo.write({ g: 'theirs' })],
    'modified and deleted': [(repo) => repo.write({ f: 'ours' }), (repo) => repo.write({ f: null })],
    'renamed twice': [(repo) => repo.git('mv', 'f', 'ours'), (repo) => repo.git('mv', 'f', 'theirs')],
    'renamed and deleted': [(repo) => repo.git('mv', 'f', 'ours'), (repo) => repo.write({ f: null })],
    binary: [(repo) => repo.write({ f: '\0ours' }), (repo) => repo.write({ f: '\0theirs' })],
    'a link': [(repo) => link(repo, 'ours'), (repo) => link(repo, 'theirs')],
  };
  for (const [kind, [changeOurs, changeTheirs]] of Object.entries(kinds)) {
    it(`gives each side's files when ${kind}, and the conflict again`, async () => {
      const repo = Checkout.init().commit({ f: numbered(20), keep: '' });
      repo.git('switch', '--create', 'topic');
      changeTheirs(repo);
      repo.commit().git('switch', 'main');
      changeOurs(repo);
      const conflict = repo.commit().conflict('merge', 'topic').index();
      for (const [side, branch] of [
        ['ours', 'main'],
        ['theirs', 'topic'],
      ]) {
        await repo.roundTrip(resolve(side, ['.']));
        assert.deepEqual(
          [repo.git('write-tree'), repo.git('diff'), repo.git('ls-files', '--others')],
          [repo.id(`${branch}^{tree}`), '', ''],
        );
        await repo.roundTrip({ kind: 'reconflict', paths: ['.'] }, 'conflicts');
        assert.deepEqual(repo.index(), conflict);
      }
    });
  }

  it("records a submodule's commit, and leaves its files", async () => {
    const repo = withSubmodule();
    repo.git('-C', 'sub', 'commit', '--allow-empty', '--message=Elsewhere');
    await repo
      .commit({ f: 'topic\n' })
      .conflict('merge', 'topic')
      .write({ 'sub/s': 'edit' })
      .roundTrip(resolve('theirs', ['sub']));
    assert.deepEqual([repo.id(':sub'), repo.read('sub/s')], [repo.id('topic:sub'), 'edit']);
  });
});

describe('recreating a conflict', () => {
  for (const style of ['merge', 'diff3', 'zdiff3'] as const) {
    it(`writes what git writes with ${style}, after it was staged`, async () => {
      const [ours, theirs] = [1, 2].map(() =>
        diverged()
          .commit({ '.gitattributes': 'f eol=crlf conflict-marker-size=9' })
          .conflict('merge', 'topic')
          .stage({ f: 'wrong' }),
      );
      await ours.roundTrip({ kind: 'reconflict', paths: ['f'], style }, 'conflicts');
      theirs.git('checkout', `--conflict=${style}`, 'f');
      assert.deepEqual([ours.files(), ours.index()], [theirs.files(), theirs.index()]);
    });
  }

  it('refuses a file that had none', () => diverged().refused({ kind: 'reconflict', paths: ['f'] }, 'no-such-path'));
});

describe('a recreated conflict whose sides differ in mode', () => {
  it('gets the mode that git gives it', async () => {
    const [ours, theirs] = [1, 2].map(() => {
      const repo = diverged();
      repo.git('switch', 'topic');
      fs.chmodSync(repo.path('f'), 0o755);
      repo.commit().git('switch', 'main');
      return repo.conflict('merge', 'topic');
    });
    await ours.roundTrip({ kind: 'reconflict', paths: ['f'] }, 'conflicts');
    theirs.git('checkout', '--merge', 'f');
    assert.deepEqual(ours.files(), theirs.files());
  });
});
