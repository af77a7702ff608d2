import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { create, diverged, to } from '../support/checkout';
import { runElsewhere } from '../support/crash';

const ENTRIES = '.git/switchback/entries';
const LONG_AGO = 'touch -t 200101011200 "$draft"';

/** Runs `script` at the end of a switch, once the finished record has been drafted as `$draft`. */
function onceDrafted(repo, script) {
  // The index names its tree, as after any checkout.
  repo.git('reset', '--quiet');
  const waiting = `for try in $(seq 400); do draft=$(grep -ls '^}' ${ENTRIES}/*/record.json.new) && break; sleep 0.05; done`;
  return repo.hook('post-checkout', `rm "$0"\n${waiting}\n[ -n "$draft" ] || exit 1\n${script}`);
}

function recordOf(repo, entry) {
  const file = repo.path(ENTRIES, entry, 'record.json');
  assert.ok(!fs.existsSync(`${file}.new`));
  return { ...JSON.parse(fs.readFileSync(file, 'utf8')), isTheDraft: fs.statSync(file).mtime.getFullYear() === 2001 };
}

describe('a record that is drafted while git switches', () => {
  for (const [name, edits, localChanges] of [
    ['plain switch', {}, 'keep'],
    ['discard', { f: 'edit', same: 'edit' }, 'discard'],
  ] as const) {
    it(`is not written again after a ${name}`, async () => {
      const repo = onceDrafted(diverged(), LONG_AGO).write(edits);
      const { entry } = await repo.roundTrip(to('topic', { localChanges }));
      const { finished, isTheDraft } = recordOf(repo, entry);
      assert.deepEqual({ finished, isTheDraft }, { finished: true, isTheDraft: true });
    });
  }

  it('gives way to what really happened', async () => {
    const repo = onceDrafted(diverged(), `${LONG_AGO}\ngit config branch.new.description 'from a hook'`);
    const { entry, notices } = await repo.run(create('new', { startPoint: 'topic' }));
    const { resources, isTheDraft } = recordOf(repo, entry);
    assert.deepEqual([notices, isTheDraft], [[], false]);
    assert.match(JSON.stringify(resources[0].after), /from a hook/);
  });

  it('does not make a killed switch look finished', async () => {
    const repo = onceDrafted(diverged(), 'kill -9 0').write({ f: 'edit' });
    const before = repo.state();
    assert.ok((await runElsewhere(repo, to('topic', { localChanges: 'discard' }))).killed);
    assert.equal((await repo.history())[0].state, 'unfinished');
    await repo.undo();
    assert.deepEqual(repo.state(), before);
  });

  it('leaves nothing behind when git fails', async () => {
    const repo = diverged().write({ '.git/info/attributes': 'f filter=broken\n' });
    repo.git('reset', '--quiet');
    repo.configure({
      'filter.broken.clean': 'cat',
      'filter.broken.smudge': 'grep main',
      'filter.broken.required': 'true',
    });
    await repo.rolledBack(to('topic'));
    assert.deepEqual(fs.readdirSync(repo.path(ENTRIES)), []);
  });
});
