import fc from 'fast-check';
import { DAY } from './oracle';
import { TRACKED, UNTRACKED } from './project';

const one = fc.constantFrom;
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const path = one('a', 'a', 'notes', ...TRACKED, ...UNTRACKED);

/** In milliseconds. With none, the next step comes before any look. */
const pause = one(1000, 1000, 1000, 0, 15_000, 15_000, 600_000, 3 * DAY, 12 * DAY);
const watcher = one('prompt', 'prompt', 'prompt', 'folder', 'late', 'dropped');
const step = (name, fields = {}) => fc.record({ name: one(name), watcher, pause, ...fields });
const byHand = (name, fields = {}) =>
  step(name, { path, isByHand: one(true), pause: pause.filter(Boolean), ...fields });
const git = (...commands) => step('run', { command: one(...commands) });
const request = (...requests) => step('request', { request: fc.oneof(...requests) });
const some = fc.oneof(path, one('.')).map((name) => [name]);

const writing = fc.oneof(step('append', { path, count: one(1, 3, 3, 5) }), byHand('append', { count: one(1, 3, 5) }));
const noise = step('noise', { kind: one('log', 'log', 'out', 'data'), times: one(2, 5, 8) });
const flood = step('noise', { kind: one('log', 'out', 'data'), times: one(8), watcher: one('prompt') });

const keeping = weighted(
  [3, step('commit', { path: fc.option(path, { freq: 2, nil: undefined }), amend: one(false, false, true) })],
  [3, git('stash', 'stash -u', 'stash -u', 'stash --keep-index')],
  [2, step('add', { path })],
  [2, step('move', { path, to: one('moved', 'src/new/moved', 'b') })],
  [2, request(one({ kind: 'park' }), one({ kind: 'switch', target: 'topic', localChanges: 'park' }))],
);

const ordinary = weighted(
  [5, writing],
  [5, keeping],
  [2, fc.oneof(step('touchUp', { path }), step('format', { path }))],
  [2, fc.oneof(byHand('dropLine'), byHand('remove'), byHand('overwrite', { count: one(0, 3) }))],
  [2, git('stash pop', 'stash pop', 'stash apply')],
  [
    3,
    git('switch topic', 'switch topic', 'switch main', 'switch -c new', 'reset --soft HEAD~', 'merge --no-edit topic'),
  ],
  [1, step('rebase')],
  [1, git('switch --merge topic', 'switch --merge main')],
  [1, step('workElsewhere', { path, command: one('commit -am other') })],
  [1, fc.oneof(step('ignore', { rule: one('notes', 'new', 'a') }), byHand('unignore'), step('typeRule'))],
  [2, noise],
  [1, step('restart')],
  [1, step('writeAgain', { path })],
  [
    4,
    request(
      fc.record({ kind: one('switch'), target: one('topic', 'main'), localChanges: one('merge', 'park', 'discard') }),
      fc.record({ kind: one('discard'), paths: some, staged: one(true) }),
      fc.record({ kind: one('restore'), paths: some, source: one('HEAD', 'topic') }),
      one({ kind: 'unpark' }, { kind: 'drop-parked' }),
      one({ kind: 'undo' }),
    ),
  ],
);

const destroying = weighted(
  [4, git('reset --hard', 'reset --hard; clean -fd', 'checkout .', 'clean -fd', 'clean -fdx', 'checkout -f topic')],
  [3, git('stash drop', 'stash clear', 'stash -u; stash drop', 'reset --hard HEAD~', 'reset --hard HEAD@{1}', 'reset')],
  [1, git('switch -f main; branch -D new topic')],
  [1, step('checkOut', { path, source: one(undefined, 'HEAD~', 'topic') })],
  [3, step('overwrite', { path, count: one(0, 1, 4, 4) })],
  [2, fc.oneof(step('remove', { path: fc.oneof(path, one('src')) }), step('writeStale', { path }))],
  [1, step('commitOther', { path })],
  [1, step('workElsewhere', { path, command: one('stash -u') })],
  [1, step('removeDuringRequest', { path })],
  [1, step('remakeWorktree')],
);

const round = fc.tuple(
  fc.array(writing, { minLength: 1, maxLength: 2 }),
  fc.array(fc.oneof(keeping, ordinary), { maxLength: 2 }),
  fc.array(destroying, { minLength: 1, maxLength: 2 }),
  fc.array(weighted([3, ordinary], [3, noise], [1, step('restoreLoss')]), { maxLength: 2 }),
);

const setting = { isLinked: one(false, false, true), isStoreSmall: one(false, true) };

export const roughRuns = fc.record({
  ...setting,
  steps: fc
    .tuple(fc.array(round, { minLength: 1, maxLength: 2 }), fc.array(flood, { maxLength: 1 }))
    .map((parts) => parts.flat(3)),
});

export const ordinaryRuns = fc.record({
  ...setting,
  isOrdinary: one(true),
  steps: fc.tuple(writing, fc.array(ordinary, { minLength: 3, maxLength: 8 })).map((steps) => steps.flat()),
});
