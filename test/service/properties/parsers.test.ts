import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import fc from 'fast-check';
import { parseRecord } from '../../../src/checkout/journal/record-check';
import { narrow, splitLines, takeDifferences } from '../../../src/git/history/hunk-math';
import { parsePathList } from '../../../src/checkout/operations/path-list';
import { Service } from '../../../src/checkout/service';
import { decode, eachField, encode, joinFields, streamFields } from '../../../src/system/bytes';
import { fileHistory } from '../../../src/git/history/file-log';
import { diffLines } from '../../../src/git/history/line-diff';
import { coveringPathspecs } from '../../../src/git/run/path-arguments';
import { quote, unquote } from '../../../src/git/run/quoting';
import { isValidRefName } from '../../../src/git/refs/revisions';
import { coneFolders, readSparse, setConeFolders } from '../../../src/git/worktree/sparse';
import { Checkout } from '../../support/checkout';
import { settings } from './world';
import { readRefFile } from '../../../src/git/refs/ref-files';

const bytes = fc.oneof(
  fc.uint8Array().map((array) => Buffer.from(array)),
  fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
);
const from = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((chosen) => chosen.join(''));

describe('our parsers', function () {
  this.timeout(0);

  it('give back any bytes as a name, quoted or not', () => {
    const property = fc.property(bytes, (name) => {
      assert.deepEqual(encode(decode(name)), name);
      assert.equal(unquote(quote(decode(name))), decode(name));
    });
    fc.assert(property, settings(2000));
  });

  it('find the same fields wherever a stream is cut', async () => {
    const property = fc.asyncProperty(
      fc.array(from('a', 'é', '日', '\n')),
      fc.integer({ min: 1, max: 9 }),
      async (fields, size) => {
        const whole = Buffer.from(fields.map((field) => `${field}\0`).join(''));
        async function* chunks() {
          for (let at = 0; at < whole.length; at += size) yield whole.subarray(at, at + size);
        }
        const found: string[] = [];
        for await (const batch of streamFields(chunks())) found.push(...batch);
        assert.deepEqual(found, fields);
      },
    );
    await fc.assert(property, settings(300));
  });

  it('find the same fields in a long output that is decoded in pieces', () => {
    const long = fc.tuple(fc.constantFrom('a', '日', '\udcff'), fc.constantFrom(0, 1, 21_845, 65_535, 65_536, 70_000));
    const property = fc.property(
      fc.array(
        long.map(([letter, count]) => letter.repeat(count)),
        { maxLength: 4 },
      ),
      (fields) => assert.deepEqual([...eachField(encode(joinFields(fields)))], fields),
    );
    fc.assert(property, settings(30));
  });

  it('judge ref names as git does', () => {
    const repo = Checkout.init();
    const property = fc.property(
      from('a', 'b', 'é', '.', '/', '.lock', '@', '{', '-', ' ', '*', '\\', '~', '\x7f'),
      (name) => {
        assert.equal(
          isValidRefName(`refs/heads/${name}`),
          repo.tryGit('check-ref-format', `refs/heads/${name}`).status === 0,
        );
      },
    );
    fc.assert(property, settings(300));
  });

  it('read a ref from its files as git does, loose or packed', () => {
    const repo = Checkout.init().commit().commit();
    const folders = { gitDir: repo.path('.git'), commonDir: repo.path('.git') };
    const name = fc.constantFrom('a', 'ab', 'a/b', 'é', 'b/a').map((short) => `refs/heads/${short}`);
    const step = fc.oneof(
      fc.tuple(fc.constant('update-ref'), name, fc.constantFrom('main', 'main~')),
      fc.tuple(fc.constant('update-ref'), fc.constant('-d'), name),
      fc.constant(['pack-refs', '--all']),
    );
    let answered = 0;
    const property = fc.property(step, name, (args, ref) => {
      repo.tryGit(...args);
      const found = readRefFile(folders, ref);
      if (found === undefined) return;
      assert.equal(found ?? '', repo.tryGit('show-ref', '--verify', '--hash', ref).stdout.toString().trim());
      answered++;
    });
    fc.assert(property, settings(150));
    assert.ok(answered > 0);
  });

  it('find a ref among thousands of packed ones, and no other', () => {
    const repo = Checkout.init().commit().commit();
    const ids = [repo.id(), repo.id('HEAD~')];
    const names = Array.from({ length: 3000 }, (_, at) => `refs/heads/${['a', 'é/', 'z-long-name'][at % 3]}${at * 2}`);
    repo.feed(names.map((name, at) => `reset ${name}\nfrom ${ids[at % 2]}\n`).join(''), 'fast-import', '--quiet');
    repo.git('tag', '--message=Peeled', 'v1');
    repo.git('pack-refs', '--all');
    const folders = { gitDir: repo.path('.git'), commonDir: repo.path('.git') };
    for (const [at, name] of names.entries()) {
      assert.equal(readRefFile(folders, name), ids[at % 2], name);
      assert.equal(readRefFile(folders, `${name}1`), null);
    }
    assert.equal(readRefFile(folders, 'refs/tags/v1'), repo.id('v1'));
  });

  it('read back the folders of a cone', async () => {
    const { repo } = await Service.open(Checkout.init().commit({ f: '' }).root);
    const folder = fc
      .array(from('a', 'é', '*', '[', ' x', '\\', '!', '#'), { minLength: 2, maxLength: 2 })
      .map((parts) => parts.join('/'));
    const property = fc.asyncProperty(fc.uniqueArray(folder, { maxLength: 3 }), async (folders) => {
      await setConeFolders(repo, folders);
      assert.deepEqual(coneFolders(await readSparse(repo))?.sort(), folders.toSorted());
    });
    await fc.assert(property, settings(20));
  });

  it("read a file's log whatever its messages and names look like", async () => {
    const text = from(':100644 ', 'x', 'R100', '%n', 'é', '\t');
    const property = fc.asyncProperty(fc.array(fc.tuple(text, text), { minLength: 1, maxLength: 3 }), async (steps) => {
      const repo = Checkout.init();
      const expected = steps.map(([subject, name], at) => {
        for (const old of fs.readdirSync(repo.root).filter((entry) => entry !== '.git')) repo.write({ [old]: null });
        repo.commit({ [`${name}${at}`]: 'content' }, `${subject}.\n\n${name}.`);
        return [repo.id(), `${subject}.`, `${name}${at}`];
      });
      const found: string[][] = [];
      for await (const batch of fileHistory((await Service.open(repo.root)).repo, expected.at(-1)[2])) {
        found.unshift(...batch.map(({ id, subject, version }) => [id, subject, version?.path]).reverse());
      }
      assert.deepEqual(found, expected);
    });
    await fc.assert(property, settings(15));
  });

  it('read a list of paths however it was saved', () => {
    const path = fc
      .array(from('a', 'n', 't', 'é', '日', ' b', '[x]'), { minLength: 1, maxLength: 3 })
      .map((parts) => `${parts.join('/')}.txt`);
    const spellings = [
      (name) => name,
      quote,
      (name) => name.replaceAll('/', '\\'),
      (name) => `"${name.replaceAll('/', '\\')}"`,
    ];
    const encodings = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\uFEFF${text}`),
      (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
      (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    ];
    const property = fc.property(
      fc.array(
        path.filter((name) => name === name.trim()),
        { minLength: 1 },
      ),
      fc.constantFrom(...spellings),
      fc.constantFrom('\n', '\r\n', '\r\n\r\n', ' \n'),
      fc.constantFrom(...encodings),
      (paths, spell, end, save) => {
        const isTracked = (name) => paths.includes(name);
        const expected = paths.map((name) => `:(literal)${name}`);
        assert.deepEqual(parsePathList(save(paths.map((name) => spell(name) + end).join('')), isTracked), expected);
        assert.deepEqual(parsePathList(save(paths.join('\0')), isTracked), expected);
      },
    );
    fc.assert(property, settings(1000));
  });

  it('take any selection of lines without touching the rest', async () => {
    const { repo } = await Service.open(Checkout.init().root);
    const lines = (prefix) =>
      fc.subarray(['a', 'b', 'c', 'd', 'e', 'f'].flatMap((letter) => [`${letter}\n`, `${prefix}${letter}\n`]));
    const property = fc.asyncProperty(
      lines('mine '),
      lines('old '),
      fc.nat(12),
      fc.nat(12),
      async (current, source, start, count) => {
        const [a, b] = [current, source].map((text) => Buffer.from(text.join('')));
        const result = takeDifferences(
          splitLines(a),
          splitLines(b),
          narrow(await diffLines(repo, a, b), 'current', [{ start, count }]),
        ).toString();
        assert.ok(
          result.startsWith(current.slice(0, start).join('')) && result.endsWith(current.slice(start + count).join('')),
          result,
        );
      },
    );
    await fc.assert(property, settings(100));
  });

  it('cover any list of paths with a few pathspecs', () => {
    const property = fc.property(
      fc.array(
        fc.array(from('a', 'b'), { minLength: 1, maxLength: 3 }).map((parts) => `top/${parts.join('/')}`),
        { minLength: 1, size: 'large' },
      ),
      (paths) => {
        const prefixes = coveringPathspecs(paths).map((pathspec) => pathspec.replace(':(literal)', ''));
        assert.ok(
          prefixes.length <= 32 &&
            paths.every((path) => prefixes.some((prefix) => `${path}/`.startsWith(`${prefix}/`))),
        );
      },
    );
    fc.assert(property, settings(200));
  });

  it('take nothing else for a journal record', () => {
    fc.assert(
      fc.property(
        fc.oneof(
          fc.string(),
          fc.json(),
          fc.tuple(fc.object(), from(1, 2)).map(([value, version]) => JSON.stringify({ ...value, version })),
        ),
        (text) => typeof parseRecord(text) === 'string',
      ),
      settings(1000),
    );
  });
});
