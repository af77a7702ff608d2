import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { followChanges } from '../../../src/checkout/internal';
import { type Checkout, diverged } from '../../support/checkout';
import { openNet, sh, STORE, until } from './support';

const followers = [];
/** Longer than a snapshot and a notice wait together. */
const SILENCE = 2200;

/** Follows a repository that has work in it, with the test as the file watcher. */
async function follow(repo: Checkout) {
  const net = await openNet(repo);
  const told = { changes: 0, losses: [], troubles: [] };
  const follower = await followChanges(net.service, {
    onChange: () => told.changes++,
    onLoss: (losses) => told.losses.push(losses.map(({ paths }) => paths)),
    onTrouble: (problem) => told.troubles.push(problem?.code),
  });
  followers.push(follower);
  /** Does something, reports the paths, and waits for the snapshot. */
  async function step(script: string, ...paths: string[]) {
    const { changes } = told;
    sh(repo, script);
    for (const path of paths) follower.changed(path);
    await until(() => told.changes > changes);
  }
  await step('true');
  net.commands.length = 0;
  return { ...net, follower, told, step, newest: async () => (await net.service.snapshots())[0] };
}

describe('following changes in the background', () => {
  afterEach(() => followers.splice(0).forEach((follower) => follower.dispose()));

  it('asks git once for a burst of saves, and not at all for more saves of those files', async () => {
    const { step, commands, newest, text } = await follow(diverged().write({ u: 'new\n' }));
    await step('echo 1 > f; echo 1 > same; mkdir -p d/e; echo 1 > d/e/v', 'f', 'same', 'd');
    assert.deepEqual((await newest()).paths, ['d/e/v', 'f', 'same', 'u']);
    await step('echo 2 > f; echo 2 > u', 'f', 'u');
    assert.equal(await text((await newest()).id, 'f'), '2\n');
    assert.deepEqual(
      commands.map(([name]) => name),
      ['status'],
    );
  });

  it('starts no git for a first save that changes the size, and keeps what a look at everything would', async () => {
    const repo = diverged().commit({ 'd/é': 'one\n', 'd/f': 'one\n', last: 'one\n' }).write({ u: 'new\n' });
    const { step, commands, newest } = await follow(repo);
    await step('echo more | tee -a d/é f last', 'd/é', 'f', 'last');
    const { id, paths } = await newest();
    assert.deepEqual([paths, commands], [['d/é', 'f', 'last', 'u'], []]);
    assert.equal(await (await repo.service()).snapshot(), id);
  });

  it('asks only about the rules for a new file, and leaves out one that they ignore', async () => {
    const repo = diverged().commit({ '.gitignore': '*.key\n' }).write({ u: 'new\n' });
    const { step, commands, newest } = await follow(repo);
    await step('mkdir d; echo new > d/v', 'd/v');
    assert.deepEqual(
      commands.map(([name]) => name),
      ['check-ignore'],
    );
    await step('echo secret > d/a.key; echo new > w', 'd/a.key', 'w');
    const { id, paths } = await newest();
    assert.deepEqual(paths, ['d/v', 'u', 'w']);
    assert.equal(await (await repo.service()).snapshot(), id);
  });

  it('starts no git when idle, or for ignored folders and nested repositories', async () => {
    const repo = diverged().commit({ '.gitignore': 'out/\n' }).write({ 'out/a': 'a', u: 'new\n' });
    repo.git('init', '--quiet', 'nested');
    const { follower, commands } = await follow(repo);
    repo.write({ 'out/deep/b': 'b', 'nested/c': 'c' });
    for (const path of ['out', 'out/deep/b', 'nested/c', '.git/FETCH_HEAD']) follower.changed(path);
    await delay(SILENCE);
    assert.deepEqual(commands, []);
  });

  it('takes snapshots while writes keep coming', async () => {
    const repo = diverged().write({ u: '0' });
    const { follower, told } = await follow(repo);
    await until(() => (repo.write({ u: `${Math.random()}` }), follower.changed('u'), told.changes > 2));
  });

  it('sees staging, and an edit to known work, without a report', async () => {
    const { step, newest, text } = await follow(diverged().write({ f: 'one\n' }));
    await step('git add f');
    await step('echo two > f');
    const { id } = await newest();
    assert.deepEqual([await text(id, 'f', 'staged'), await text(id, 'f')], ['one\n', 'two\n']);
  });

  it('announces a reset and a clean once, under one snapshot', async () => {
    const { step, told } = await follow(diverged().write({ f: 'edit\n', u: 'new\n' }));
    await step('git reset --hard', 'f');
    await step('git clean -fd', 'u');
    await until(() => told.losses.length);
    await delay(SILENCE);
    assert.deepEqual(told.losses, [[['f', 'u']]]);
  });

  it('takes a rename for none, although only its first half was reported', async () => {
    const { step, service } = await follow(diverged().write({ u: 'new\n' }));
    await step('mv u v', 'u');
    assert.deepEqual(await service.losses(), []);
  });

  it('marks but does not announce what the user did in the editor of either window, or a temporary file', async () => {
    const repo = diverged().write({ f: 'edit\n', 'd/u': 'new\n', '.f.swp': 'swap' });
    const { step, told, lost } = await follow(repo);
    await step('echo scratch > scratch', 'scratch');
    const other = await openNet(repo);
    const editor = await followChanges(other.service, {
      onChange() {},
      onLoss: (losses) => told.losses.push(losses),
      onTrouble() {},
    });
    followers.push(editor);
    await until(() => other.commands.some(([name]) => name === 'status'));
    await delay(500);
    sh(repo, 'echo main > f; rm -r d scratch .f.swp');
    editor.changedByHand(['f', 'd']);
    editor.dispose();
    await step('true', 'f', 'd', 'scratch', '.f.swp');
    await delay(SILENCE);
    assert.deepEqual(told.losses, []);
    assert.deepEqual(await lost(), ['.f.swp', 'd/u', 'f', 'scratch']);
  });

  it('announces a reset that comes just after a save in the editor', async () => {
    const { step, told, follower } = await follow(diverged().write({ f: 'edit\n' }));
    follower.changedByHand(['f']);
    await step('git reset --hard', 'f');
    await until(() => told.losses.length);
  });

  it('keeps the present work again after the history was cleared', async () => {
    const { service, newest } = await follow(diverged().write({ f: 'edit\n' }));
    const { id } = await newest();
    await service.clearHistory();
    await until(newest);
    assert.notEqual((await newest()).id, id);
  });

  it('goes on while an operation waits for a hook', async () => {
    const repo = diverged().write({ u: 'new\n' });
    const hook = '#!/bin/sh\ntouch .git/waiting; until [ -e .git/go ]; do sleep 0.1; done';
    sh(repo.write({ '.git/hooks/post-checkout': hook }), 'chmod +x .git/hooks/post-checkout');
    const { service, follower, newest } = await follow(repo);
    const switching = service.run({ kind: 'switch', target: 'topic' });
    await until(() => fs.existsSync(repo.path('.git/waiting')));
    repo.write({ v: 'meanwhile\n' });
    follower.changed('v');
    await until(async () => (await newest()).paths.includes('v'));
    repo.write({ '.git/go': '' });
    assert.equal((await switching).status, 'done');
  });

  it('reports repeated failures once, and that they are over', async () => {
    const repo = diverged().write({ f: 'edit\n' });
    const { follower, told } = await follow(repo);
    repo.write({ [`${STORE}/drafts`]: null }).write({ [`${STORE}/drafts`]: 'in the way', f: 'later\n' });
    follower.changed('f');
    await until(() => told.troubles.length);
    fs.rmSync(repo.path(STORE, 'drafts'));
    await until(() => told.troubles.length > 1);
    assert.deepEqual(told.troubles, ['cannot-save', undefined]);
  });
});
