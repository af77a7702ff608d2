import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DAY } from './net/oracle';
import { play } from './net/play';
import { ordinaryRuns, roughRuns } from './net/steps';
import { settings } from './world';

const step = (name, fields = {}) => ({ name, watcher: 'prompt', pause: 1000, ...fields });
const git = (command) => step('run', { command });

describe('the safety net, under any sequence of edits, commands, rules, noise and requests', function () {
  this.timeout(0);

  it('marks the lines that went wholesale, and brings them back until they expire', async () => {
    const seen = {};
    await fc.assert(
      fc.asyncProperty(roughRuns, (run) => play(run, seen)),
      settings(40),
    );
    for (const event of ['marked', 'marked for days', 'restored', 'notice'])
      assert.ok(seen[event], `No run had "${event}".`);
  });

  it('keeps a loss when the records grow beside a data set that fills the store', async () => {
    const data = step('noise', { kind: 'data', times: 8 });
    const wipe = step('run', { command: 'reset --hard', pause: 12 * DAY });
    const seen = {};
    await play({ isStoreSmall: true, steps: [step('append', { path: 'b', count: 3 }), wipe, data, data] }, seen);
    assert.ok(seen['restored']);
  });

  it('marks a dropped stash whose file has as many lines in a commit that stays', async () => {
    const [append, seen] = [step('append', { path: 'b', count: 5 }), {}];
    await play({ steps: [append, step('commit'), append, git('stash'), git('stash drop')] }, seen);
    assert.ok(seen['restored']);
  });

  it('marks a dropped stash whose file was edited again before the next look', async () => {
    const [small, large] = [1, 5].map((count) => step('append', { path: 'a', count }));
    const seen = {};
    await play({ steps: [small, step('run', { command: 'stash', pause: 0 }), large, git('stash drop')] }, seen);
    assert.ok(seen['restored']);
  });

  it('marks a dropped stash with a few new lines in a moved file', async () => {
    const [work, seen] = [[step('append', { path: 'b', count: 3 }), step('move', { path: 'b', to: 'moved' })], {}];
    await play({ steps: [...work, git('stash -u'), git('stash drop')] }, seen);
    assert.ok(seen['restored']);
  });

  it('marks staged lines that a reset wipes just before a commit of another file', async () => {
    const [append, seen] = [step('append', { path: 'a', count: 3 }), {}];
    const work = [append, append, ...['add', 'writeStale'].map((name) => step(name, { path: 'a' }))];
    await play(
      { steps: [...work, step('move', { path: 'a', to: 'moved' }), step('commitOther', { path: 'notes' })] },
      seen,
    );
    assert.ok(seen['restored']);
  });

  it('marks lines that only a side of a conflict still has, when that goes', async () => {
    const work = [step('append', { path: 'b', count: 3 }), git('switch --merge topic')];
    const seen = {};
    await play({ steps: [...work, git('checkout --ours b'), step('add', { path: 'b' })] }, seen);
    assert.ok(seen['restored']);
  });

  it('marks a typed line that is removed by hand from a file in conflict', async () => {
    const byHand = (name) => step(name, { path: 'a', count: 1, isByHand: true });
    const [steps, seen] = [[byHand('remove'), step('rebase'), byHand('append'), byHand('dropLine')], {}];
    await play({ isOrdinary: true, steps }, seen);
    assert.ok(seen['marked']);
  });

  it('raises no notice for an ignored file that is written again, and marks it when it goes for good', async () => {
    const [path, seen] = ['notes', {}];
    const steps = [step('append', { path, count: 3, pause: DAY }), git('switch topic'), step('writeAgain', { path })];
    await play({ isOrdinary: true, steps });
    await play({ isOrdinary: true, steps: steps.toSpliced(2, 0, step('append', { path, count: 1 })) });
    await play({ steps: [...steps, git('clean -fdx')] }, seen);
    assert.ok(seen['restored']);
  });

  it('raises no notice for a restore of ours right after a small edit', async () => {
    const request = { kind: 'restore', paths: ['.'], source: 'HEAD' };
    const edits = [step('append', { path: 'a', count: 4, pause: DAY }), step('touchUp', { path: 'a', pause: 0 })];
    await play({ isOrdinary: true, steps: [...edits, step('request', { request })] });
  });

  it('raises no notice for ordinary work', async () => {
    await fc.assert(
      fc.asyncProperty(ordinaryRuns, (run) => play(run)),
      settings(10),
    );
  });
});
