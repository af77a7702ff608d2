import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { diverged, restore, to } from '../support/checkout';
import { gitWrapper } from '../support/environment';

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

describe('a commit that arrives while an undo is running', () => {
  it('stays on its branch', async () => {
    const repo = diverged();
    await repo.run({ kind: 'branch', name: 'kept' });
    const late = repo.git('commit-tree', '-p', 'kept', '-m', 'Late', 'kept^{tree}');
    repo.options = { gitPath: gitWrapper(`[ "$1" = update-ref ] && git branch --force kept ${late}`) };
    await repo.undo({}, 'failed');
    assert.equal(repo.id('kept'), late);
  });
});
