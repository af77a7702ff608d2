import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { buildSync } from 'esbuild';
import { format } from 'prettier';
import { Checkout, diverged, restore } from '../../support/checkout';
import { useClock } from '../../support/clock';
import { numbered } from '../../support/repository';
import { drive, sh } from './support';

const lines = (word: string, count = 12) => Array.from({ length: count }, (_, at) => `${word} ${at}\n`).join('');
const project = () => Checkout.init().commit({ f: numbered(40), same: 'same\n' });
const edited = () => project().write({ f: numbered(40) + lines('mine') });

describe('notices of losses', () => {
  const clock = useClock();
  const follow = (repo, limits = {}) => drive(repo, clock, limits);

  it('gives one, with one Restore and one Undo, for commands that come seconds apart', async () => {
    const repo = project().stage({ f: 'staged\n', added: 'added\n' }).write({ f: 'later\n', u: 'new\n', same: null });
    const before = repo.state();
    const { step, pass, notices, told, marked } = await follow(repo);
    for (const command of ['git reset -q', 'git checkout -q .', 'git clean -qfd'])
      await step(command, '').then(() => pass(3));
    assert.deepEqual(await notices(), [['added', 'f', 'u']]);
    const [[{ snapshot, paths, alongside }]] = told.losses;
    await repo.roundTrip({ kind: 'restore-snapshot', id: snapshot, paths: [...paths, ...alongside] });
    assert.deepEqual(repo.state(), before);
    await pass(1);
    assert.deepEqual(await marked(), []);
  });

  const COPIES = {
    'a moved file': 'mv d/a d/moved',
    'a moved folder': 'mv d e',
    'a moved folder with an edit in it': 'mv d e; echo more >> e/a',
    'a staged move': 'git mv d e',
    'a copy of a committed file': 'cp d/a copy',
  };
  for (const [name, script] of Object.entries(COPIES))
    for (const wipe of [['git reset -q --hard; git clean -qfd'], ['git clean -qfd', 'git reset -q --hard']])
      it(`brings back ${name} with the rest of a wipe of ${wipe.length} steps`, async () => {
        const repo = project().commit({ 'd/a': 'the first\n', 'd/b': 'the second\n' });
        sh(repo, `${script}; echo edit > f`);
        const before = repo.state();
        const { step, service } = await follow(repo);
        for (const command of wipe) await step(command, '');
        const [{ snapshot, paths, alongside }, ...others] = await service.losses();
        await repo.run({ kind: 'restore-snapshot', id: snapshot, paths: [...paths, ...alongside] });
        assert.deepEqual([repo.state(), others], [before, []]);
      });

  it('names the files that a Restore brings back before those that it deletes again', async () => {
    const repo = project();
    sh(repo, 'mv f moved; echo edit > same');
    const id = await (await follow(repo)).service.snapshot();
    sh(repo, 'git reset -q --hard; git clean -qfd');
    await repo.run({ kind: 'restore-snapshot', id });
    assert.match((await (await repo.service()).history())[0].title, /^Restored moved, same\b/);
  });

  it('does not bring back the old name of a file that was moved as the rest was wiped', async () => {
    const { step, service } = await follow(project().write({ f: 'edit\n', u: 'new\n' }));
    await step('mv u v; git checkout -q f', '');
    const [{ paths, alongside }] = await service.losses();
    assert.deepEqual([paths, alongside], [['f'], []]);
  });

  it('restores from several snapshots in one step', async () => {
    const repo = project().write({ u: 'first\n' });
    const { step, notices, told } = await follow(repo);
    await step('rm u; echo edit > f; git add f', 'u', 'f');
    await step('git reset -q --hard', 'f');
    assert.deepEqual(await notices(), [['u', 'f']]);
    const [first, ...more] = told.losses[0].map(({ snapshot, paths }) => ({ id: snapshot, paths }));
    await repo.roundTrip({ kind: 'restore-snapshot', ...first, more });
    assert.equal(sh(repo, 'cat u f'), 'first\nedit');
  });

  it('names the files that went with no copy', async () => {
    const repo = edited().write({ large: 'x'.repeat(5000) });
    const { step, notices, told } = await follow(repo, { fileBytes: 4000 });
    await step('git reset -q --hard', 'f');
    await step('git clean -qfd', 'large');
    assert.deepEqual([await notices(), told.losses[0][0].uncopied], [[['f']], ['large']]);
  });

  const ALARMING = {
    emptied: ': > f',
    'set back to an older commit': 'git show HEAD~:f > f',
    'stashed and dropped': 'git stash -q',
  };
  for (const [name, script] of Object.entries(ALARMING)) {
    it(`tells when a file is ${name}`, async () => {
      const repo = project()
        .commit({ f: numbered(41) })
        .write({ f: numbered(41) + lines('mine') });
      const { step, notices } = await follow(repo);
      await step(script, 'f');
      await step('git stash clear');
      assert.deepEqual(await notices(), [['f']]);
    });
  }

  it('tells when a stale copy of the uncommitted file is written over it', async () => {
    const repo = edited();
    const { step, notices } = await follow(repo);
    await step(`cp f ../stale; seq -f 'newer %g' 5 >> f`, 'f');
    await step('cp ../stale f', 'f');
    assert.deepEqual(await notices(), [['f']]);
  });

  it('tells when a program removes what the user typed, but not when it reworks its own text', async () => {
    const repo = project();
    const { step, type, notices, marked } = await follow(repo);
    await step(`seq -f 'first draft %g' 20 > notes`, 'notes');
    await step(`seq -f 'quite other words here %g' 100 120 > notes`, 'notes');
    assert.deepEqual([await notices(), await marked()], [[], ['notes']]);
    await type({ f: numbered(40) + 'my own thought\nand its sequel\n' });
    await step(`seq -f 'generated %g' 20 >> f`, 'f');
    await step(`sed -i '/thought/d; /sequel/d' f`, 'f');
    assert.deepEqual(await notices(), [['f']]);
  });

  it('marks but does not tell what the user did in the editor of either window, or a temporary file', async () => {
    const repo = diverged().write({ f: 'edit\n', 'd/u': 'new\n', '.f.swp': 'swap' });
    const { step, notices, marked, follower } = await follow(repo);
    await step('echo scratch > scratch', 'scratch');
    const other = await follow(repo);
    sh(repo, 'echo main > f; rm -r d scratch .f.swp');
    other.follower.changedByHand(['f', 'd']);
    follower.changed('');
    assert.deepEqual([await notices(), await marked()], [[], ['.f.swp', 'd/u', 'f', 'scratch']]);
  });

  it('tells of a reset that comes just after a save in the editor, in one of two windows', async () => {
    const repo = diverged();
    const [one, other] = [await follow(repo), await follow(repo)];
    await one.type({ f: 'edit\n' });
    await one.step('git reset --hard', 'f');
    assert.deepEqual([await other.notices(), await one.notices()], [[['f']], []]);
  });

  it('marks quietly what an operation without undo overwrote, and an old stash that is dropped', async () => {
    const repo = edited();
    const { service, step, notices, marked } = await follow(repo);
    await step('git stash -q; echo edit > same', 'f', 'same');
    assert.equal((await service.run(restore(['same']), { withoutUndo: true })).status, 'done');
    clock.advance(3600_000);
    await step('git stash drop -q');
    assert.deepEqual([await notices(), await marked()], [[], ['f', 'same']]);
  });

  describe('of ordinary work', () => {
    it('gives none for a rename of committed files that is taken back', async () => {
      const { step, pass, notices, marked } = await follow(
        project().commit({ 'src/a': lines('a'), 'src/b': lines('b') }),
      );
      await step('mv src lib', 'src', 'lib');
      await pass(17);
      await step('cp -r lib src', 'src');
      await step('rm -r lib', 'lib');
      assert.deepEqual([await notices(), await marked()], [[], []]);
    });

    it('gives none for builds with hashed names, or for their folder made anew', async () => {
      const repo = project();
      const { step, pass, notices } = await follow(repo);
      const build = async (word: string) => {
        repo.stage({ 'app.js': `console.log(${JSON.stringify(lines(word))});\n` }).git('commit', '-qm', word);
        fs.rmSync(repo.path('public'), { recursive: true, force: true });
        buildSync({ absWorkingDir: repo.root, entryPoints: ['app.js'], outdir: 'public', entryNames: '[name]-[hash]' });
        await step('true', 'public');
        await pass(20);
      };
      for (const word of ['one', 'two', 'three']) await build(word);
      await step('mkdir site; seq 50 > site/index.html', 'site');
      await pass(20);
      await step('rm -r site', 'site');
      await pass(4);
      await step('mkdir site; seq 50 > site/index.html', 'site');
      assert.deepEqual(await notices(), []);
    });

    it('gives none, and no mark, for a formatter', async () => {
      const tidy = (text: string) => format(text, { parser: 'babel' });
      const source = (name: string) =>
        Array.from(
          { length: 8 },
          (_, at) =>
            `function ${name}${at}(a,b){if(a>b){return {first:'${name}',second:[a,b,${at}]}}\nreturn b=>a+b*${at}}\n`,
        ).join('');
      const repo = project().commit({ 'a.js': await tidy(source('old')) });
      const { step, type, notices, marked } = await follow(repo);
      await type({ 'a.js': source('old'), 'b.js': source('fresh') });
      repo.write({ 'a.js': await tidy(source('old')), 'b.js': await tidy(source('fresh')) });
      await step('true', 'a.js', 'b.js');
      assert.deepEqual([await notices(), await marked()], [[], []]);
    });

    it('gives none for a package that is installed and removed again', async () => {
      const repo = project().commit({
        '.gitignore': 'node_modules/\n',
        'package.json': '{\n  "name": "app"\n}\n',
        'tool/package.json': '{"name":"tool","version":"1.0.0"}',
      });
      const npm = (words: string) =>
        `npm ${words} --offline --no-audit --no-fund --no-update-notifier --cache ../npm-cache`;
      sh(repo, `${npm('install')}; git add -A; git commit -qm lock`);
      const { step, pass, notices } = await follow(repo);
      for (const words of ['install ./tool', 'uninstall tool']) {
        await step(npm(words), 'package.json', 'package-lock.json');
        await pass(20);
      }
      assert.deepEqual(await notices(), []);
    });

    it('gives none for a commit hook that sets edits aside for a while', async () => {
      const repo = edited().stage({ same: 'staged\n' }).write({ '.git/hooks/pre-commit': '' });
      const { step, pass, notices, marked } = await follow(repo);
      await step('git diff > ../patch; git checkout -q -- .', 'f');
      await pass(20);
      await step('git apply ../patch', 'f');
      assert.deepEqual([await notices(), await marked()], [[], []]);
    });

    it('gives one for a reset of work that a switch carried into a conflict', async () => {
      const repo = project().branchWith('other', { f: numbered(40, { 5: 'theirs' }) });
      const { step, notices } = await follow(repo.write({ f: numbered(40, { 5: 'mine' }) }));
      await step('git switch -qm other || true', 'f');
      assert.deepEqual(await notices(), []);
      await step('git reset -q --hard', 'f');
      assert.deepEqual(await notices(), [['f']]);
    });

    it('gives none for a reset after a stash that popped with conflicts', async () => {
      const repo = project().write({ f: numbered(40, { 5: 'mine' }), same: 'edit\n' });
      const { step, notices, marked } = await follow(repo);
      await step(`git stash -q; sed -i '5s/.*/theirs/' f; git commit -qam other`, 'f', 'same');
      await step('git stash pop -q || true', 'f', 'same');
      await step('git reset -q --hard', 'f', 'same');
      assert.deepEqual([await notices(), await marked()], [[], []]);
    });
  });
});
