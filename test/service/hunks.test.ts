import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import fc from 'fast-check';
import { Checkout, restore } from '../support/checkout';
import { numbered } from '../support/repository';
import { settings } from './properties/world';

const bytes = (text) => Buffer.from(text, 'latin1');
const hunksOf = async (repo, query = {}) => (await (await repo.service()).hunks({ path: 'f', ...query })).hunks;
const request = (more) => ({ kind: 'restore-hunks', path: 'f', ...more }) as const;

describe('restoring hunks', () => {
  it('leaves a byte-order mark, legacy bytes, line ends and a missing last one alone', async () => {
    const repo = Checkout.init()
      .commit({ f: bytes('\xef\xbb\xbfa\r\nb\r\nc\r\nd\r\ne') })
      .write({ f: bytes('\xef\xbb\xbfa\r\nB\r\nc\r\ncaf\xe9\ne') });
    const hunks = await hunksOf(repo);
    assert.deepEqual(hunks[0].source, { line: 2, lines: ['b'] });
    await repo.roundTrip(request({ hunks: [hunks[0].id] }));
    assert.deepEqual(fs.readFileSync(repo.path('f')), bytes('\xef\xbb\xbfa\r\nb\r\nc\r\ncaf\xe9\ne'));
  });

  it('compares with what a checkout would write', async () => {
    const repo = Checkout.init()
      .commit({ f: 'a\nb\nc\n', '.gitattributes': 'f eol=crlf' })
      .write({ f: 'A\r\nb\r\nC\r\n' });
    await repo.run(request({ hunks: [(await hunksOf(repo))[1].id] }));
    assert.equal(repo.read('f'), 'A\r\nb\r\nc\r\n');
  });

  it('restores single lines of a hunk, from either side', async () => {
    const repo = Checkout.init()
      .commit({ f: numbered(5) })
      .write({ f: numbered(5, { 2: 'two', 3: 'three', 4: 'four' }) });
    await repo.run(request({ lines: [{ side: 'current', first: 3, last: 3 }] }));
    assert.equal(repo.read('f'), numbered(5, { 2: 'two', 4: 'four' }));
    await repo.write({ f: 'line 1\nline 5\n' }).run(request({ lines: [{ side: 'source', first: 2, last: 3 }] }));
    assert.equal(repo.read('f'), 'line 1\nline 2\nline 3\nline 5\n');
  });

  it('finds the same hunk in the index, where its lines lie elsewhere', async () => {
    const staged = numbered(20, { 3: 'top', 18: 'bottom' });
    const repo = Checkout.init()
      .commit({ f: numbered(20) })
      .stage({ f: staged })
      .write({ f: `new\nlines\n${staged}` });
    await repo.roundTrip(request({ to: 'both', hunks: [(await hunksOf(repo, { to: 'both' }))[2].id] }));
    assert.deepEqual(
      [repo.read('f'), `${repo.git('show', ':f')}\n`],
      [`new\nlines\n${numbered(20, { 3: 'top' })}`, numbered(20, { 3: 'top' })],
    );
  });

  it("takes selected lines of today's file for the index alone", async () => {
    const repo = Checkout.init().commit({ f: 'a\nb\n' }).stage({ f: 'a\nB\n' }).write({ f: 'new\na\nB\n' });
    await repo.run(request({ to: 'index', lines: [{ side: 'current', first: 3, last: 3 }] }));
    assert.deepEqual([repo.git('show', ':f'), repo.read('f')], ['a\nb', 'new\na\nB\n']);
  });

  it('refuses a hunk that has changed since it was listed', async () => {
    const repo = Checkout.init().commit({ f: 'a\n' }).write({ f: 'b\n' });
    const [{ id }] = await hunksOf(repo);
    await repo.write({ f: 'c\n' }).refused(request({ hunks: [id] }), 'stale-plan');
  });

  const link = (repo) => (fs.symlinkSync('elsewhere', repo.write({ f: null }).path('f')), repo);
  for (const [cause, committed, change] of [
    ['binary', bytes('a\0b'), (repo) => repo.write({ f: 'text' })],
    ['UTF-16', Buffer.from('\uFEFF漢字', 'utf16le'), (repo) => repo.write({ f: 'text' })],
    ['too large', 'text', (repo) => repo.write({ f: Buffer.alloc(33 * 2 ** 20, 'a') })],
    ['no such file', 'text', (repo) => repo.write({ f: null })],
    ['a link', 'text', link],
  ] as const) {
    it(`restores a file only whole, and says why: ${cause}`, async () => {
      const repo = change(Checkout.init().commit({ f: committed }));
      assert.match((await repo.refused(request({ hunks: [] }), 'whole-file-only')).message, new RegExp(cause));
    });
  }

  it('equals a whole-file restore with all hunks, and changes nothing with none', async function () {
    this.timeout(0);
    const line = fc.constantFrom(
      'a\n',
      'b\n',
      'c\r\n',
      '\n',
      'caf\xe9\n',
      '@@ -1 +1 @@\n',
      '\xef\xbb\xbf',
      'no end',
      '\r',
    );
    const text = fc.array(line, { maxLength: 10 }).map((lines) => bytes(lines.join('')));
    const repo = Checkout.init();
    const property = fc.asyncProperty(
      text,
      text,
      fc.constantFrom('worktree', 'index', 'both'),
      async (old, current, to) => {
        repo.commit({ f: old }).stage({ f: current });
        const before = repo.state();
        const from = { source: 'HEAD', to };
        await repo.run(request({ ...from, hunks: [] }));
        assert.deepEqual(repo.state(), before);
        await repo.run(request({ ...from, hunks: (await hunksOf(repo, from)).map(({ id }) => id) }));
        const byHunks = repo.state();
        await repo.stage({ f: current }).run(restore(['f'], from));
        assert.deepEqual(byHunks, repo.state());
      },
    );
    await fc.assert(property, settings(30));
  });
});
