import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { Checkout, codes, restore, to } from '../support/checkout';
import { gitWrapper } from '../support/environment';
import { numbered } from '../support/repository';

/** `w` was committed before the attribute that converts it. */
function neverClean(attribute, settings = {}) {
  const repo = Checkout.init().commit({ w: 'a\r\nb\r\n' }).branchWith('topic', { w: 'other\n' }).configure(settings);
  repo.stage({ '.gitattributes': `w ${attribute}\n` }).git('commit', '--quiet', '--message=Convert');
  fs.utimesSync(repo.path('w'), 1, 1);
  return repo;
}

const KINDS = {
  'CRLF under "text"': () => neverClean('text'),
  'a late clean filter': () => neverClean('filter=up', { 'filter.up.clean': 'tr a-z A-Z' }),
  'a late encoding': () => neverClean('working-tree-encoding=UTF-16LE'),
};

describe('a file that git always sees as modified', () => {
  for (const [kind, build] of Object.entries(KINDS)) {
    for (const localChanges of ['discard', 'park', 'merge']) {
      it(`for ${kind} lets a ${localChanges} across`, async () => {
        const repo = build();
        const before = repo.read('w');
        const { status } = await (await repo.service()).run(to('topic', { localChanges }));
        assert.match(status, /done|conflicts/);
        assert.equal(repo.branch, 'topic');
        await repo.undo();
        assert.deepEqual([repo.branch, repo.read('w')], ['main', before]);
      });
    }
  }

  it('is explained by the discard that cannot clean it', async () => {
    assert.deepEqual(codes(await neverClean('text').run(restore(['w']))), ['never-clean']);
  });

  const [converting, plain] = [{ '.gitattributes': 'w text\n' }, { '.gitattributes': '' }];
  for (const [what, here, there, expected] of [
    ['keeps', converting, converting, ['never-clean']],
    ['drops', converting, plain, []],
    ['brings', plain, converting, ['never-clean']],
  ] as const) {
    it(`is judged as it will be, after a discard towards a branch that ${what} the attribute`, async () => {
      const repo = Checkout.init().commit({ w: 'a\r\nb\r\n' });
      repo.git('update-index', '--assume-unchanged', 'w');
      repo.commit({ ...here, f: 'here' }).branchWith('next', { ...there, f: 'there' });
      repo.git('update-index', '--no-assume-unchanged', 'w');
      // As in a large repository, whatever runs beside the switch is done first.
      repo.options = { gitPath: gitWrapper('[ "$1" = switch ] && sleep 0.3') };
      assert.deepEqual(codes(await repo.write({ w: 'edit' }).run(to('next', { localChanges: 'discard' }))), expected);
    });
  }
});

describe('bytes that a clean filter hides', () => {
  const withOutput = (changes) => `out 42\n${numbered(20, changes)}`;
  function notebook(changes = {}) {
    const repo = Checkout.init()
      .configure({ 'filter.strip.clean': 'sed /^out/d', 'filter.strip.smudge': 'cat' })
      .commit({ '.gitattributes': 'n filter=strip\n', n: numbered(20) })
      .branchWith('topic', { n: numbered(20, { 20: 'topic' }) });
    return repo.write({ n: withOutput(changes) });
  }

  it('come back from a parked set, also without the journal', async () => {
    const repo = notebook({ 5: 'mine' });
    await repo.run(to('topic', { localChanges: 'park' }));
    await (await repo.service()).clearHistory();
    await repo.run(to('main'));
    assert.equal(repo.read('n'), withOutput({ 5: 'mine' }));
  });

  it('are brought along', async () => {
    const repo = notebook({ 5: 'mine' });
    await repo.roundTrip(to('topic', { localChanges: 'merge' }));
    assert.equal(repo.read('n'), withOutput({ 5: 'mine', 20: 'topic' }));
  });

  it('come back from a discard', () => notebook({ 5: 'mine' }).roundTrip(restore(['n'])));

  it('are saved by a plain switch, which says so', async () => {
    const repo = notebook();
    repo.git('add', 'n');
    assert.deepEqual(codes(await repo.roundTrip(to('topic'))), ['hidden-content']);
  });
});

describe('scripts in the repository', () => {
  const log = (attribute) =>
    Checkout.init()
      .commit({ '.gitattributes': `log merge=${attribute}\n`, log: 'first\n', 'add.sh': 'tail -1 "$2" >> "$1"\n' })
      .branchWith('topic', { log: 'first\ntopic\n' })
      .write({ log: 'first\nmine\n' });

  for (const driver of ['union', 'own']) {
    it(`merge brought changes with the driver "${driver}"`, async () => {
      const repo = log(driver).configure({ 'merge.own.driver': 'sh add.sh %A %B' });
      await repo.run(to('topic', { localChanges: 'merge' }));
      assert.equal(repo.read('log'), 'first\ntopic\nmine\n');
    });
  }

  it('are found as filters while changes are brought', async () => {
    const repo = Checkout.init()
      .configure({ 'filter.own.clean': 'sh pass.sh', 'filter.own.smudge': 'sh pass.sh', 'filter.own.required': 'true' })
      .commit({ '.gitattributes': 'f filter=own\n', 'pass.sh': 'cat\n', f: numbered(20) })
      .branchWith('topic', { f: numbered(20, { 20: 'topic' }) })
      .write({ f: numbered(20, { 1: 'mine' }) });
    await repo.run(to('topic', { localChanges: 'merge' }));
    assert.equal(repo.read('f'), numbered(20, { 1: 'mine', 20: 'topic' }));
  });
});
