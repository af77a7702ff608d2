import assert from 'node:assert/strict';
import { Checkout } from '../support/checkout';

const hunksOf = async (repo, query = {}) => (await (await repo.service()).hunks({ path: 'f', ...query })).hunks;
const request = (more) => ({ kind: 'restore-hunks', path: 'f', ...more }) as const;
const committed = (text = 'a\nb\nc\nd\ne\n') => Checkout.init().commit({ f: text });
const converting = (text?) => committed(text).configure({ 'core.autocrlf': 'true' });

describe('hunks of a file whose line ends git overlooks', () => {
  const settings = {
    'core.autocrlf=true': converting,
    'core.autocrlf=input': () => committed().configure({ 'core.autocrlf': 'input' }),
    'text=auto': () => committed().write({ '.gitattributes': '* text=auto\n' }),
    'eol=crlf': () => committed().write({ '.gitattributes': 'f eol=crlf\n' }),
  };
  for (const [setting, make] of Object.entries(settings)) {
    it(`are git's hunks, and keep the file's own line ends, with ${setting}`, async () => {
      const repo = make();
      for (const end of ['\n', '\r\n']) {
        const hunks = await hunksOf(repo.write({ f: ['a', 'B', 'c', 'D', 'e', ''].join(end) }));
        assert.deepEqual(
          hunks.map(({ current }) => current.lines),
          [['B'], ['D']],
        );
        await repo.run(request({ hunks: [hunks[0].id] }));
        assert.equal(repo.read('f'), ['a', 'b', 'c', 'D', 'e', ''].join(end));
      }
    });
  }

  it('end each line as the one that it replaces or follows', async () => {
    const repo = converting().write({ f: 'B\nC\r\nd' });
    await repo.roundTrip(request({ hunks: (await hunksOf(repo)).map(({ id }) => id) }));
    assert.equal(repo.read('f'), 'a\nb\r\nc\r\nd\r\ne\r\n');
    await repo.write({ f: 'b\nc\r\ne\n' }).run(request({ lines: [{ side: 'source', first: 1, last: 5 }] }));
    assert.equal(repo.read('f'), 'a\nb\nc\r\nd\r\ne\n');
  });

  it('restore single lines, in the file and the index', async () => {
    const repo = converting().stage({ f: 'a\nB\nC\nd\ne\n' });
    await repo.run(request({ to: 'both', lines: [{ side: 'current', first: 3, last: 3 }] }));
    assert.deepEqual([repo.read('f'), repo.git('show', ':f')], ['a\nB\nc\nd\ne\n', 'a\nB\nc\nd\ne']);
  });

  it('give an emptied file the line ends of a checkout', async () => {
    const repo = converting('a\n').write({ f: '' });
    await repo.run(request({ hunks: [(await hunksOf(repo))[0].id] }));
    assert.equal(repo.read('f'), 'a\r\n');
  });
});

describe('hunks of a file whose line ends are content to git', () => {
  const cases = {
    'without a setting': () => committed('a\nb\n').write({ f: 'a\r\nb\n' }),
    'with -text': () => converting('a\nb\n').write({ f: 'a\r\nb\n', '.gitattributes': 'f -text\n' }),
    'where CRLF was committed': () => converting('a\r\nb\r\n').write({ f: 'a\nb\r\n' }),
  };
  for (const [name, make] of Object.entries(cases)) {
    it(`show a changed line end ${name}`, async () => {
      assert.deepEqual(
        (await hunksOf(make())).map(({ current }) => current),
        [{ line: 1, lines: ['a'] }],
      );
    });
  }
});
