import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { findWorkingTree, openWorkingTree } from '../../../src/checkout/agents/working-tree';
import { problem } from '../../../src/checkout/problems';
import { noteHookFailure } from '../../../src/checkout/snapshots/hook-failures';
import { HOUR } from '../../../src/checkout/snapshots/limits';
import { placeKey, stateFolder } from '../../../src/checkout/snapshots/place';
import { Checkout } from '../../support/checkout';
import { useClock } from '../../support/clock';
import { withEnvironment } from '../../support/environment';
import { newFolder, TestRepository } from '../../support/repository';

const project = (...options: string[]) => Checkout.init(...options).commit({ f: 'committed\n' });

/** As one call of the hook does. */
async function open(folder: string) {
  const trace = `${newFolder('trace')}/log`;
  const opened = await withEnvironment({ GIT_TRACE: trace }, () => openWorkingTree(findWorkingTree(folder)));
  const { git, ...places } = opened.repo;
  const settings = JSON.parse(JSON.stringify(opened.treeSettings));
  return { asksGit: fs.existsSync(trace), facts: { ...places, ...settings, folder: git.settings.folder } };
}

describe("the hook's way to a repository", () => {
  const clock = useClock();

  for (const format of ['sha1', 'sha256'])
    it(`asks git once, and then knows the same without it, with ${format} and in a linked worktree`, async () => {
      const repo = project(`--object-format=${format}`);
      repo.git('worktree', 'add', '--quiet', '--detach', 'linked');
      for (const folder of [repo.root, repo.path('linked')]) {
        const first = await open(folder);
        assert.equal(first.asksGit, true);
        assert.deepEqual(await open(folder), { ...first, asksGit: false });
      }
    });

  it('asks again after an hour, a change of settings or of the PATH, and a failure', async () => {
    const repo = project();
    const asksGit = async () => (await open(repo.root)).asksGit;
    await open(repo.root);
    for (const change of [() => clock.advance(HOUR), () => repo.configure({ 'some.setting': 'new' })]) {
      change();
      assert.deepEqual([await asksGit(), await asksGit()], [true, false]);
    }
    assert.equal(await withEnvironment({ PATH: `${process.env.PATH}:${newFolder()}` }, asksGit), true);
    assert.deepEqual([await asksGit(), await asksGit()], [true, false]);
    await noteHookFailure(findWorkingTree(repo.root), problem('timeout', 'Too slow.'));
    assert.equal(await asksGit(), true);
  });

  it("follows a setting in the user's own file, in one that appears, and on a branch that a condition names", async () => {
    const repo = project().configure({ 'include.path': 'missing', 'includeIf.onbranch:topic.path': 'on-topic' });
    const home = new TestRepository(newFolder('home'));
    const filter = (name) => `[filter "${name}"]\nclean = cat\n`;
    repo.write({ '.git/on-topic': filter('topic') });
    const changes: [() => unknown, string[]][] = [
      [() => undefined, []],
      [() => home.write({ '.gitconfig': filter('user') }), ['user']],
      [() => repo.write({ '.git/missing': filter('new') }), ['user', 'new']],
      [() => repo.git('switch', '--quiet', '--create', 'topic'), ['user', 'new', 'topic']],
    ];
    for (const [change, filters] of changes) {
      change();
      const calls = await withEnvironment({ HOME: home.root }, async () => [
        await open(repo.root),
        await open(repo.root),
      ]);
      assert.deepEqual(
        calls.map(({ asksGit, facts }) => [asksGit, facts.filters]),
        [
          [true, filters],
          [false, filters],
        ],
      );
    }
  });

  it('keeps no secret of the settings, nothing in the repository, and nothing for long', async () => {
    const [repo, other] = [project(), project()];
    repo.configure({ 'http.extraHeader': 'Authorization: hunter2', 'filter.crypt.clean': 'encrypt --key hunter2' });
    const state = new TestRepository(newFolder('state'));
    await withEnvironment({ XDG_STATE_HOME: state.root }, async () => {
      await open(repo.root);
      assert.match(JSON.stringify(state.files()), /crypt/);
      assert.doesNotMatch(JSON.stringify(state.files()), /hunter2/);
      assert.ok(!fs.existsSync(repo.path('.git/switchback')));
      clock.advance(2 * HOUR);
      await open(other.root);
      assert.deepEqual(fs.readdirSync(stateFolder('confirmed')), [placeKey(other.root)]);
    });
  });

  it('asks each time where the state folder is in the working tree, or cannot be used', async () => {
    const repo = project();
    for (const XDG_STATE_HOME of [repo.path('state'), `${project().root}/f`])
      await withEnvironment({ XDG_STATE_HOME }, async () => {
        await open(repo.root);
        assert.equal((await open(repo.root)).asksGit, true);
      });
    assert.equal(repo.git('status', '--porcelain'), '');
  });

  it('follows a repository that was moved, and git where that names another working tree', async () => {
    const repo = project();
    await open(repo.root);
    const [moved, elsewhere] = [new Checkout(`${newFolder()}/moved`), newFolder('elsewhere')];
    fs.renameSync(repo.root, moved.root);
    const { asksGit, facts } = await open(moved.root);
    assert.deepEqual([asksGit, facts.root], [true, moved.root]);
    moved.configure({ 'core.worktree': elsewhere });
    await open(moved.root);
    assert.equal((await open(moved.root)).facts.root, elsewhere);
  });
});
