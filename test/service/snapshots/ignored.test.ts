import assert from 'node:assert/strict';
import { timeline } from '../../../src/checkout/queries';
import { HOUR } from '../../../src/checkout/snapshots/limits';
import { diverged } from '../../support/checkout';
import { useClock } from '../../support/clock';
import { drive, openNet, secondCopyHolds, sh, storeHolds } from './support';

/** Main ignores `.env` and `cache/`, and topic does not. */
const withSecrets = (rules = '.gitignore') =>
  diverged()
    .commit({ [rules]: '.env\ncache/\n' })
    .write({ 'app/.env': 'secret\n', 'app/cache/a': 'secret\n', u: 'draft\n' });

describe('snapshots and ignored files', () => {
  const clock = useClock();

  for (const rules of ['.gitignore', 'app/.gitignore']) {
    it(`does not copy them on a branch that lacks ${rules}, also after a restart`, async () => {
      const repo = withSecrets(rules);
      assert.deepEqual(await (await openNet(repo)).kept(), ['u']);
      repo.git('switch', '--quiet', 'topic');
      await (await openNet(repo)).kept();
      const net = await openNet(repo.write({ '.gitignore': 'other\n', 'app/cache/b': 'made since\n' }));
      assert.deepEqual(await net.kept(), ['.gitignore', 'app/cache/b', 'u']);
      assert.deepEqual(await net.skipped(), { 'once-ignored': ['app/.env', 'app/cache/a'] });
      assert.equal(storeHolds(repo, 'secret'), false);
    });
  }

  it('does not copy them when the first snapshot comes after the switch', async () => {
    const repo = withSecrets();
    repo.git('switch', '--quiet', 'topic');
    assert.deepEqual(await (await openNet(repo)).kept(), ['u']);
  });

  it('does not copy them when a stash takes an uncommitted rule away', async () => {
    const repo = diverged().commit({ '.gitignore': '' }).write({ '.gitignore': '.env\n', '.env': 'secret\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('stash', '--quiet');
    assert.deepEqual(await net.kept(), []);
  });

  it('copies one whose rule the user removes, or that is staged', async () => {
    const repo = withSecrets();
    const net = await openNet(repo);
    await net.kept();
    repo.write({ '.gitignore': 'cache/\n' }).git('add', '--force', 'app/cache/a');
    assert.deepEqual(await net.kept(), ['.gitignore', 'app/.env', 'app/cache/a', 'u']);
  });

  it('takes a file that becomes ignored out of every snapshot, and calls that no loss', async () => {
    const repo = diverged().write({ key: 'secret 1\n' });
    const net = await openNet(repo);
    await net.kept();
    await (repo.write({ key: 'secret 2\n', u: 'draft\n' }), net.kept());
    repo.write({ '.git/info/exclude': 'key\n' });
    assert.deepEqual(await net.lost(), []);
    assert.deepEqual([...new Set((await net.service.snapshots()).flatMap(({ paths }) => paths))], ['u']);
    assert.deepEqual([storeHolds(repo, 'secret'), secondCopyHolds(repo, 'secret')], [false, false]);
  });

  it('forgets a file that was tracked until it became ignored', async () => {
    const repo = diverged().write({ f: 'secret\n' });
    const net = await openNet(repo);
    await net.kept();
    sh(repo, 'git rm -q --cached f; echo f > .gitignore');
    assert.deepEqual(await net.lost(), []);
    assert.equal(storeHolds(repo, 'secret'), false);
  });

  it('forgets a file whose rule is written and committed between two looks', async () => {
    const repo = diverged().write({ key: 'secret\n' });
    const net = await openNet(repo);
    await net.kept();
    sh(repo, 'echo key > .gitignore; git add .gitignore; git commit -qm rule');
    assert.deepEqual([await net.lost(), storeHolds(repo, 'secret')], [[], false]);
  });

  it('purges nothing for a rule that came with a checkout, and finds the loss of a file that it hides', async () => {
    const repo = diverged().branchWith('pages', { '.gitignore': 'notes/\n' }).write({ 'notes/plan': 'precious\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('switch', '--quiet', 'pages');
    assert.deepEqual(await net.lost(), []);
    clock.advance(2 * HOUR);
    assert.deepEqual([await net.lost(), storeHolds(repo, 'precious')], [[], true]);
    repo.git('reset', '--soft', 'HEAD~');
    assert.deepEqual([await net.lost(), storeHolds(repo, 'precious')], [[], true]);
    repo.git('clean', '-qfdx');
    assert.deepEqual(await net.lost(), ['notes/plan']);
  });

  const ON_THE_WAY = [
    'git stash; git switch pages',
    'git commit -am edit; git switch pages',
    'git switch pages; git commit -am edit',
  ];
  for (const script of ON_THE_WAY) {
    it(`purges nothing when "${script}" brings the rule between two looks`, async () => {
      const repo = diverged()
        .branchWith('pages', { '.gitignore': 'notes\n' })
        .write({ notes: 'precious\n', f: 'edit\n' });
      const net = await openNet(repo);
      await net.kept();
      sh(repo, script);
      assert.deepEqual([await net.lost(), storeHolds(repo, 'precious')], [[], true]);
    });
  }

  async function withAgent() {
    const repo = diverged().write({ key: 'precious\n' });
    const net = await drive(repo, clock);
    const { recorder } = await net.service.safetyNet();
    const hook = (kind) => recorder.take({ event: { kind } });
    const { moment } = await hook('prompt');
    await hook('tool');
    return { repo, ...net, hook, moment };
  }

  for (const next of ['git clean -qfdx', 'echo other > key'])
    it(`purges nothing for an agent's rule, so a rewind takes back its "${next}"`, async () => {
      const { repo, service, hook, moment, lost } = await withAgent();
      repo.write({ '.gitignore': 'key\n' });
      await hook('tool');
      clock.advance(2 * HOUR);
      await hook('tool');
      sh(repo, next);
      await hook('stop');
      assert.deepEqual(await lost(), next.includes('clean') ? ['.gitignore', 'key'] : []);
      await service.run({ kind: 'rewind', id: moment });
      assert.deepEqual([repo.read('key'), repo.status], ['precious\n', '?? key']);
    });

  it("purges nothing when our undo or rewind writes an agent's rule again, and shows no edit for that", async () => {
    const { repo, service, hook, moment, pass } = await withAgent();
    repo.write({ '.gitignore': 'key\n' });
    const { moment: end } = await hook('stop');
    const back = () => service.run({ kind: 'rewind', id: moment });
    for (const operation of [back, () => service.undo(), back, () => service.run({ kind: 'rewind', id: end })]) {
      assert.equal((await operation()).status, 'done');
      await (await pass(2), service.snapshot());
      assert.equal(storeHolds(repo, 'precious'), true);
    }
    const { rows } = await timeline(service);
    assert.deepEqual(
      rows.filter(({ kind }) => kind === 'burst').map(({ act }) => act),
      ['start'],
    );
    repo.git('clean', '-qfdX');
    await service.snapshot();
    await back();
    assert.equal(repo.read('key'), 'precious\n');
  });

  it('forgets a file for a rule that the user saves while an agent works, or adds after its turn', async () => {
    const during = await withAgent();
    await during.type({ '.gitignore': 'key\n' });
    const after = await withAgent();
    await after.hook('stop');
    await after.step('echo key > .gitignore', '.gitignore');
    assert.deepEqual([storeHolds(during.repo, 'precious'), storeHolds(after.repo, 'precious')], [false, false]);
  });

  it('keeps a marked loss whatever the rules say', async () => {
    const repo = diverged().write({ draft: 'precious\n' });
    const net = await openNet(repo);
    await net.kept();
    await (repo.write({ draft: null }), net.kept());
    repo.write({ '.gitignore': 'draft\n' });
    assert.deepEqual([await net.lost(), storeHolds(repo, 'precious')], [['draft'], true]);
  });

  it('waits with a bare "*", which may be on its way to "*.log"', async () => {
    const repo = diverged().write({ 'd/draft': 'first\n' });
    const net = await openNet(repo);
    await net.kept();
    await (repo.write({ 'd/draft': 'latest\n' }), net.kept());
    for (const rule of ['*', '*.', '*.log']) await (repo.write({ 'd/.gitignore': rule }), net.kept());
    assert.deepEqual([await net.kept(), storeHolds(repo, 'first')], [['d/.gitignore', 'd/draft'], true]);
    await (repo.write({ 'd/.gitignore': '*' }), net.kept());
    clock.advance(2 * HOUR);
    await net.kept();
    assert.equal(storeHolds(repo, 'latest'), false);
  });

  it("keeps those that git's setting or the limits name, until neither does", async () => {
    const repo = withSecrets().configure({ 'switchback.keepIgnored': '.env' });
    repo.write({ 'app/.env': 'wanted\n', 'app/cache/.env': 'secret\n', 'app/cache/b': 'asked for\n' });
    assert.deepEqual(await (await openNet(repo, { keepIgnored: ['/app/cache/b'] })).kept(), [
      'app/.env',
      'app/cache/b',
      'u',
    ]);
    const net = await openNet(repo);
    assert.deepEqual(await net.kept(), ['app/.env', 'u']);
    assert.deepEqual([storeHolds(repo, 'secret'), storeHolds(repo, 'asked for')], [false, false]);
    repo.git('clean', '-qfdx');
    assert.deepEqual(await net.lost(), ['app/.env', 'u']);
  });

  it('keeps the lost edits of a tracked file that matches a rule', async () => {
    const repo = diverged().commit({ '.gitignore': 'f\n' }).write({ f: 'edit\n' });
    const net = await openNet(repo);
    await net.kept();
    repo.git('reset', '--hard');
    assert.deepEqual(await net.lost(), ['f']);
  });
});
