import assert from 'node:assert/strict';
import { diverged, mergeable } from '../../support/checkout';
import { numbered } from '../../support/repository';
import { openNet, sh } from './support';

const EDIT = 'echo edit > f';
const NEW = 'seq 30 > u';
const LONG = 'seq 40 > f; git commit -am long';
const MINE = `seq -f 'mine is %g' 9 >> f`;
const BOTH = 'echo staged > f; git add f; echo later > f';
const CONFLICT = 'git merge topic || true';
const CARRIED = `${EDIT}; git switch -qm topic || true`;
const POPPED = `${EDIT}; git stash -q; git switch -q topic; git stash pop -q || true`;
const POPPED_OVER = `echo old > f; git stash -q; ${EDIT}; git add f; git stash pop -q || true`;
const REFORMAT = `mkdir -p .git/hooks; printf '#!/bin/sh\\necho EDIT > f; git add f' > .git/hooks/pre-commit; chmod +x .git/hooks/*`;

/** The work, what happens to it, and the paths that are then lost. */
const CASES: [string, string, string[]][] = [
  [EDIT, 'git reset --hard', ['f']],
  [EDIT, 'git reset --hard HEAD~', ['f']],
  [EDIT, 'git checkout -f topic', ['f']],
  [EDIT, 'git checkout -- f', ['f']],
  [EDIT, 'git checkout topic -- f', ['f']],
  [EDIT, 'git restore --source=topic f', ['f']],
  [EDIT, 'rm f', ['f']],
  [EDIT, 'git stash; git stash drop', ['f']],
  [EDIT, 'echo x > same; git commit -m other same; git reset --hard', ['f']],
  [`${EDIT}; git add f`, 'git reset --hard', ['f']],
  [`${EDIT}; git stash; git stash pop`, 'git reset --hard', ['f']],
  [`echo old > f; git stash; ${EDIT}`, 'git reset --hard', ['f']],
  [`git update-index --assume-unchanged f; ${EDIT}`, 'git checkout -- f', ['f']],
  [BOTH, 'git checkout -- f', ['f']],
  [BOTH, 'git commit -m staged; git reset --hard', ['f']],
  [BOTH, 'git reset', ['f']],
  [NEW, 'git clean -fd', ['u']],
  [NEW, 'rm u; echo unrelated > v', ['u']],
  [NEW, ': > u', ['u']],
  [NEW, 'seq 100 130 > u', ['u']],
  [NEW, 'git reset --hard; git clean -fd; seq 29 > v; echo other >> v', ['u']],
  [EDIT, 'git show HEAD~:f > f', ['f']],
  [`${LONG}; ${MINE}`, 'git reset --hard; echo other >> f; git commit -am other', ['f']],
  [`${LONG}; sed -i 5,9d f`, 'git reset --hard; echo other >> f; git commit -am other', ['f']],
  [
    `${LONG}; sed -i '1s/.*/one/; 30s/.*/two/' f`,
    `git diff | awk '/^@@/{n++} n<2' | git apply --cached; git commit -m one; git restore f`,
    ['f'],
  ],
  [`git worktree add ../w topic; ${EDIT}`, '(cd ../w; echo other > f; git stash); git reset --hard', ['f']],
  ['git reset --soft HEAD~', 'git reset --hard', ['f']],
  ['ln -s somewhere link', 'rm link', ['link']],
  [`${EDIT}; ${NEW}`, 'git stash; git clean -fd', ['u']],
  [`${CONFLICT}; echo resolved > f`, 'git merge --abort', ['f']],
  [`${CONFLICT}; echo resolved > f; git add f`, 'git merge --abort', ['f']],
  [CARRIED, 'git reset --hard', ['f']],
  [CARRIED, 'git checkout -f main', ['f']],
  [CARRIED, 'git reset --hard; echo other > f; git commit -am other', ['f']],
  [CARRIED, 'git checkout --ours f; git add f', ['f']],
  [`${CARRIED}; git checkout --ours f`, 'git add f', ['f']],
  [`${POPPED}; git stash drop`, 'git reset --hard', ['f']],
  [POPPED_OVER, 'git reset --hard', ['f']],

  [EDIT, 'git commit -am edit', []],
  [EDIT, 'git commit -a --amend -m edit', []],
  [EDIT, 'echo more >> f; git commit -am edit; git switch topic', []],
  [EDIT, 'git switch -c side; git commit -am edit; git switch main', []],
  [`${REFORMAT}; ${EDIT}`, 'git commit -am edit', []],
  [`git config core.logAllRefUpdates false; rm -r .git/logs; ${REFORMAT}; ${EDIT}`, 'git commit -am edit', []],
  [`git config core.autocrlf true; printf 'a\\r\\n' > f`, 'git stash', []],
  [EDIT, 'git stash', []],
  [EDIT, 'echo more >> f; git stash', []],
  [`${EDIT}; git stash; git stash apply`, 'git reset --hard', []],
  [`${BOTH}; ${NEW}`, 'git stash -u', []],
  [BOTH, 'git stash --keep-index', []],
  [BOTH, 'git add f', []],
  [BOTH, 'git commit -am all', []],
  ['echo edit > same', 'git rebase --autostash topic || true', []],
  ['echo edit > same', 'git merge --autostash topic || true', []],
  [EDIT, 'echo other > f', []],
  [EDIT, 'echo other > f; git add f', []],
  [`${EDIT}; git add f`, 'git reset', []],
  [`${EDIT}; git add f`, 'rm f', []],
  [BOTH, 'git checkout -- f; git commit -m staged; echo later > f', []],
  [EDIT, 'git mv f g', []],
  [NEW, 'mkdir d; mv u d/v', []],
  [NEW, 'mv u v; echo more >> v', []],
  [NEW, 'mv u v; git add v; git commit -m new', []],
  [`mkdir d; ${NEW}; mv u d`, 'git init d', []],
  ['touch empty; chmod +x f; rm same', 'git reset --hard; git clean -fd', []],
  ['git checkout topic -- f', 'git reset --hard', []],
  ['echo twin > u; echo twin > v', 'rm u', []],
  [`${LONG}; ${MINE}`, 'git mv f g; echo more >> g; git commit -am moved', []],
  [`${LONG}; ${MINE}`, 'tail -n 9 f > part; git checkout f', []],
  [`${LONG}; ${MINE}`, `sed -i 's/^mine .*/&, revised/' f`, []],
  [`${LONG}; sed -i 5,9d f`, 'echo more >> f; git commit -am shorter', []],
  [
    'git format-patch -1 --stdout topic > ../patch; git am -3 ../patch || true',
    'echo resolved > f; git add f; git am --continue',
    [],
  ],
  [CARRIED, 'git checkout --ours f', []],
  [CARRIED, 'git checkout --theirs f; git add f', []],
  [CARRIED, 'git reset', []],
  [CARRIED, `sed -i '/^[<=>]/d' f; git commit -am both`, []],
  [CARRIED, 'echo resolved > f; git add f', []],
  [`${CARRIED}; echo resolved > f`, 'git commit -am resolved', []],
  [POPPED, 'git reset --hard', []],
  [POPPED, 'git checkout -f main', []],
  [POPPED, 'git stash drop', []],
  ['git cherry-pick --no-commit topic || true', 'git reset --hard', []],
  [CONFLICT, 'git merge --abort', []],
  [`${CONFLICT}; git checkout --theirs f`, 'git merge --abort', []],
  [`${CONFLICT}; echo resolved > f`, 'git commit -am merged', []],
  ['git rebase topic || true; echo resolved > f', 'git add f; GIT_EDITOR=true git rebase --continue', []],
];

describe('losses', () => {
  for (const [work, event, lost] of CASES) {
    const subject = work.replace(REFORMAT, 'a hook that reformats');
    it(`"${event}" after "${subject}" is ${lost.length ? 'a loss' : 'none'}`, async () => {
      const repo = diverged();
      sh(repo, work);
      const net = await openNet(repo);
      assert.ok(await net.service.snapshot());
      sh(repo, event);
      assert.deepEqual(await net.lost(), lost);
    });
  }

  it('does not count what an aborted merge had merged by itself', async () => {
    const repo = mergeable().commit({ f: numbered(20, { 1: 'main' }) });
    repo.git('merge', '--no-commit', 'topic');
    const net = await openNet(repo);
    assert.deepEqual(await net.kept(), ['f']);
    repo.git('merge', '--abort');
    assert.deepEqual(await net.lost(), []);
  });

  it('keeps the mark of a staged version when its file is committed', async () => {
    const repo = diverged();
    sh(repo, BOTH);
    const net = await openNet(repo);
    await net.kept();
    for (const event of ['git reset', 'git commit -am later']) {
      sh(repo, event);
      assert.deepEqual(await net.lost(), ['f']);
    }
  });

  it('finds a loss after a restart, once, with the snapshot that has the work', async () => {
    const repo = diverged().write({ f: 'edit\n', same: null });
    const id = await (await openNet(repo)).service.snapshot();
    repo.git('reset', '--hard');
    await (await openNet(repo)).lost();
    const net = await openNet(repo);
    assert.deepEqual(await net.lost(), ['f']);
    const [{ snapshot, alongside }] = await net.service.losses();
    assert.deepEqual([snapshot, alongside], [id, ['same']]);
  });

  const LATER: [string, string, string, string][] = [
    ['a stash', 'git stash -u', 'git rev-parse stash > ../id; git stash drop', 'git stash store $(cat ../id)'],
    ['a commit', 'git add -A; git commit -m work', 'git reset --hard HEAD~', 'git reset --hard HEAD@{1}'],
    [
      'a branch',
      'git switch -c side; git add -A; git commit -m work; git switch main',
      'git branch -D side',
      'git branch side HEAD@{1}',
    ],
  ];
  for (const [holder, save, drop, bringBack] of LATER) {
    it(`marks work when ${holder} that held it goes, until that is back`, async () => {
      const repo = diverged().write({ f: 'edit\n', u: 'new\n' });
      const net = await openNet(repo);
      const marked = [await net.lost()];
      for (const script of [save, drop, bringBack]) marked.push(await (sh(repo, script), net.lost()));
      assert.deepEqual(marked, [[], [], ['f', 'u'], []]);
    });
  }

  it('lifts the mark of work that comes back touched up, but not of work that comes back in part', async () => {
    const repo = diverged().commit({ f: 'port = 80\n' });
    const net = await openNet(repo);
    const added = 'first of mine\nsecond of mine\nthe third is a long one';
    for (const f of [`port = 81\n${added}\n`, 'port = 80\n']) await (repo.write({ f }), net.lost());

    repo.write({ f: `port = 80\n${added}\n` });
    assert.deepEqual(await net.lost(), ['f']);
    repo.write({ f: `port = 81\n${added} indeed\n` });
    assert.deepEqual(await net.lost(), []);
  });

  it('marks a small commit that a rebase drops from under a larger one of the same file', async () => {
    const repo = mergeable().commit({ u: numbered(9) });
    const net = await openNet(repo);
    const [small, large] = [`{ seq -f 'early %g' 4; cat u; } > new; mv new u`, `seq -f 'later work %g' 20 >> u`];
    for (const script of [small, 'git commit -am small', large, 'git commit -am large'])
      assert.deepEqual(await (sh(repo, script), net.lost()), [], script);
    sh(repo, 'git rebase --onto HEAD~2 HEAD~1');
    assert.deepEqual(await net.lost(), ['u']);
  });

  it('marks nothing for commits that are amended, rebased and squashed', async () => {
    const repo = mergeable();
    const net = await openNet(repo);
    const steps = [
      `seq -f 'first %g' 9 > u`,
      'git add u; git commit -m one',
      `seq -f 'first %g' 4 12 > u`,
      'git commit -a --amend -m one',
      'echo more >> u',
      'git commit -am two',
    ];
    for (const script of [...steps, 'git rebase topic', 'git reset --soft topic; git commit -m all'])
      assert.deepEqual(await (sh(repo, script), net.lost()), [], script);
  });

  for (const rewrite of ['git commit --amend -m other', 'git rebase --force-rebase HEAD~'])
    for (const by of ['git', 'us'])
      it(`does not blame "${rewrite}" for what a reset by ${by} took from the same file`, async () => {
        const repo = diverged();
        const net = await openNet(repo);
        const id = await net.service.checkpoint('start');
        for (const script of [`seq -f 'first %g' 9 >> f`, 'git commit -am one']) await (sh(repo, script), net.lost());
        if (by === 'git') sh(repo, 'git reset --hard HEAD~');
        else await net.service.run({ kind: 'rewind', id, branch: true, leaveCommits: true });
        assert.deepEqual(await net.lost(), by === 'git' ? ['f'] : []);
        const losses = await net.service.losses();
        for (const script of ['seq 5 >> f; git commit -am two', `GIT_COMMITTER_NAME=Other ${rewrite}`])
          await (sh(repo, script), net.lost());
        assert.deepEqual(await net.service.losses(), losses);
      });

  it('marks nothing when a commit is rebased whose lines a formatter had split', async () => {
    const repo = diverged();
    const net = await openNet(repo);
    const steps = [
      `seq -f 'exports.beta%g = function () { return beta; };' 12 > u`,
      `tr '{' '\\n' < u > split; mv split u; git add u; git commit -m one`,
      'GIT_COMMITTER_NAME=Other git rebase --force-rebase HEAD~',
    ];
    for (const script of steps) assert.deepEqual(await (sh(repo, script), net.lost()), [], script);
    sh(repo, 'git reset --hard HEAD~');
    assert.deepEqual(await net.lost(), ['u']);
  });

  const RENAMED_AND_REWRITTEN = [
    ['git commit --amend --no-edit'],
    ['git commit -m move', 'git reset --soft HEAD~2; git commit -m all'],
    ['git commit --fixup HEAD', 'GIT_SEQUENCE_EDITOR=true git rebase -i --autosquash HEAD~2'],
  ];
  for (const rewrite of RENAMED_AND_REWRITTEN)
    it(`marks a dropped commit's file that was renamed by "${rewrite.join('; ')}"`, async () => {
      const repo = diverged();
      const net = await openNet(repo);
      const [first, ...rest] = rewrite;
      for (const script of [`seq -f 'first %g' 9 > u`, 'git add u; git commit -m one', `git mv u v; ${first}`, ...rest])
        assert.deepEqual(await (sh(repo, script), net.lost()), [], script);
      sh(repo, 'git reset --hard HEAD~');
      assert.deepEqual(await net.lost(), ['u']);
    });

  it('lifts the mark of a file whose lines are back', async () => {
    const repo = diverged().write({ f: 'edit\n', u: 'new\n' });
    const net = await openNet(repo);
    await net.kept();
    await (sh(repo, 'git reset --hard; git clean -f'), net.kept());
    repo.write({ f: 'main\nedit\n', u: 'other\n' });
    assert.deepEqual(await net.lost(), ['u']);
  });

  it('does not count a file that has grown past the limit, until it goes', async () => {
    const repo = diverged().write({ f: 'edit\n', u: 'new\n' });
    const net = await openNet(repo, { fileBytes: 10 });
    await net.kept();
    repo.write({ f: numbered(5), u: numbered(5) });
    assert.deepEqual(await net.lost(), []);
    repo.write({ u: null });
    assert.deepEqual(await net.lost(), ['u']);
  });
});
