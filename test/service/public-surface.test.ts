import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import manifest from '../../package.json';
import strings from '../../package.nls.json';
import { projectRoot } from '../../scripts/support/folders';
import { notices } from '../../src/checkout/notices';
import { problems } from '../../src/checkout/problems';
import { Favourites } from '../../src/ui/repositories/favourites';
import { requests, use } from '../fixtures/program-0.1';
import released from '../fixtures/surface-0.1.json';
import { diverged, to } from '../support/checkout';

const { commands, configuration, views, keybindings } = manifest.contributes;
const read = (file) => fs.readFileSync(path.join(projectRoot, file), 'utf8');
const missingFrom = (present, wanted) => wanted.filter((name) => !present.includes(name));
const codes = [...Object.values(problems), ...Object.values(notices)].map(
  (make) => /problem\)?\(\s*["']([\w-]+)/.exec(String(make))?.[1],
);

describe('what release 0.1 promised', () => {
  it('is still contributed', () => {
    assert.deepEqual(
      missingFrom(
        commands.map(({ command }) => command),
        released.commands,
      ),
      [],
    );
    assert.deepEqual(
      missingFrom(
        views.switchback.map(({ id }) => id),
        released.views,
      ),
      [],
    );
    assert.deepEqual(
      missingFrom(
        keybindings.map(({ command, key }) => `${key} ${command}`),
        released.keys,
      ),
      [],
    );
    for (const [name, { values = [], ...pinned }] of Object.entries(released.settings)) {
      const setting = configuration.properties[name];
      assert.deepEqual({ type: setting?.type, default: setting?.default }, pinned, name);
      assert.deepEqual(missingFrom(setting.enum ?? [], values), [], name);
    }
  });

  it('still has its problem codes', () => assert.deepEqual(missingFrom(codes, released.codes), []));

  it('still compiles', function () {
    this.timeout(120_000);
    const { options } = ts.convertCompilerOptionsFromJson(
      JSON.parse(read('tsconfig.json')).compilerOptions,
      projectRoot,
    );
    const file = path.join(projectRoot, 'test', 'fixtures', 'program-0.1.ts');
    const program = ts.createProgram([file], options);
    assert.deepEqual(
      ts
        .getPreEmitDiagnostics(program, program.getSourceFile(file))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
      [],
    );
  });

  it('still runs', async () => {
    const repo = diverged();
    for (const request of requests)
      assert.notEqual((await repo.plan(request)).problem?.code, 'invalid-request', JSON.stringify(request));
    const [[status], , history] = await use(repo.root, to('topic'));
    assert.deepEqual([status, history.length, repo.branch], ['done', 1, 'topic']);
  });

  it('still finds its favourites', () => {
    const stored = new Map([['favourites.v1:/repo/.git', ['refs/heads/topic']]]);
    assert.deepEqual(new Favourites(stored as never, '/repo/.git').all, ['refs/heads/topic']);
  });
});

describe('the manifest and the reference', () => {
  it('have a text for every placeholder', () => {
    assert.deepEqual(
      missingFrom(
        Object.keys(strings),
        Array.from(read('package.json').matchAll(/"%(.+?)%"/g), ([, key]) => key),
      ),
      [],
    );
  });

  describe('the palette', () => {
    const hidden = manifest.contributes.menus.commandPalette.filter(({ when }) => when === 'false');
    const titles = commands
      .filter(({ command }) => !hidden.some((entry) => entry.command === command))
      .map(({ title }) => strings[title.slice(1, -1)].toLowerCase().match(/\w+/g));

    it('is short', () => assert.ok(titles.length <= 22, `${titles.length} commands`));

    it('has no title that, typed in full, finds another command too', () => {
      const finds = (typed, other) => new RegExp(`\\b${typed.join('.*\\b')}`).test(other.join(' '));
      const clashes = titles.flatMap((typed) => titles.filter((other) => other !== typed && finds(typed, other)));
      assert.deepEqual(clashes, []);
    });
  });

  it("give Source Control's files only the ids that notice a forgotten one", () => {
    const { 'scm/resourceState/context': files, 'scm/resourceFolder/context': folders } = manifest.contributes.menus;
    assert.deepEqual(
      [...files, ...folders].filter(({ command }) => !command.startsWith('_switchback.sourceControl.')),
      [],
    );
  });

  it('agree on commands, settings and codes', () => {
    const documented = Array.from(
      read('docs/reference.md')
        .concat(read('docs/api.md'))
        .matchAll(/`(?:switchback\.)?([\w.-]+)`/g),
      ([, name]) => name,
    );
    const ids = commands.map(({ command }) => command).filter((id) => !id.startsWith('_'));
    const names = [...ids, ...Object.keys(configuration.properties)].map((name) => name.replace('switchback.', ''));
    assert.deepEqual(missingFrom(documented, [...names, ...codes]), []);
  });
});
