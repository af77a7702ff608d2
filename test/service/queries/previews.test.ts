import assert from 'node:assert/strict';
import { canMergeAsText, hasHistory, historyEntry, historyIds } from '../../../src/checkout/internal';
import * as queries from '../../../src/checkout/queries';
import { diverged, restore } from '../../support/checkout';
import { serviceOn } from './support';

describe('what is shown beforehand', () => {
  it('of a version stops at the limit, and downloads only when told to', async () => {
    const origin = diverged().configure({ 'uploadpack.allowFilter': 'true' });
    const service = await serviceOn(origin.clone('--filter=blob:none'));
    const version = { mode: '100644', oid: origin.id('topic:f'), path: 'f' };
    assert.equal(await queries.versionContent(service, version, 100), 'not-downloaded');
    assert.equal(await queries.patchContent(service, { from: 'HEAD', to: 'origin/topic' }, 999), 'not-downloaded');
    assert.equal(String(await queries.versionContent(service, { ...version, download: true }, 100)), 'topic\n');
    assert.equal(await queries.versionContent(service, version, 5), 'too-large');
  });

  it('of a parked set has each staged, edited and untracked file once', async () => {
    const repo = diverged().stage({ f: 'staged' }).write({ f: 'edited', new: 'untracked' });
    await repo.run({ kind: 'park' });
    const service = await serviceOn(repo);
    const { branch, changes } = await queries.parkedChanges(service, repo.id('stash'));
    assert.deepEqual(
      [branch, ...changes.map(({ path, to }) => `${path} ${repo.git('cat-file', 'blob', to.oid)}`)],
      ['main', 'f edited', 'new untracked'],
    );
    await assert.rejects(queries.parkedChanges(service, repo.id()), { code: 'no-such-parked-set' });
  });

  it('of conflicts has the chosen files, and those that can be recreated', async () => {
    const repo = diverged().conflict('merge', 'topic');
    const service = await serviceOn(repo);
    const [[file]] = await queries.conflictGroups(service, ['']);
    assert.deepEqual([file.path, canMergeAsText(file)], ['f', true]);
    assert.deepEqual(await queries.conflictGroups(service, ['same']), []);
    repo.git('add', 'f');
    assert.deepEqual(await queries.recreatableConflicts(service), [{ path: 'f', isResolved: true }]);
  });

  it('of an undo has its entry, its files and what it saved', async () => {
    const repo = diverged().write({ f: 'precious' });
    const service = await serviceOn(repo);
    assert.deepEqual([hasHistory(service), await queries.nextReplay(service, 'undo')], [false, undefined]);
    const { entry } = await repo.run(restore(['f']));

    const next = await queries.nextReplay(service, 'undo');
    assert.deepEqual([next.entry, await next.affectedPaths(), historyIds(service)], [entry, ['f'], [entry]]);
    assert.equal(await queries.nextReplay(service, 'redo'), undefined);
    const { title, files } = await historyEntry(service, entry);
    assert.equal(next.title, title);
    assert.equal(String(await queries.savedFileContent(service, entry, files[0].id, 100)), 'precious');
    assert.equal(await queries.savedFileContent(service, entry, 'other', 100), 'gone');
    assert.ok(queries.canForceReplay((await repo.write({ f: 'later' }).undo({}, 'refused')).problem));
  });
});
