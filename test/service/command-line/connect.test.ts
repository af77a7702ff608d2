import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { findOnPath } from '../../../scripts/support/processes';
import { Checkout } from '../../support/checkout';
import { builtCommandLine, command, SILENT, User } from '../../support/command-line';
import { newFolder } from '../../support/repository';

const FILES = {
  claude: '.claude/settings.json',
  codex: '.codex/hooks.json',
  gemini: '.gemini/settings.json',
  cursor: '.cursor/hooks.json',
  vscode: '.copilot/hooks/switchback.json',
};
const LAUNCHER = '.local/state/switchback/agent hook';

const newUser = (folder?: string) => {
  const user = new User(folder);
  user.home.write({ '.local/state/other': '' });
  return user;
};
const states = async (user) =>
  Object.fromEntries((await user.json('connect')).map(({ agent, state }) => [agent, state]));

describe('connecting an agent', () => {
  it('gives each its own format, and leaves no trace in the home folder afterwards', async () => {
    const user = newUser(Checkout.init().commit({ f: '' }).root);
    user.home.write({ [FILES.gemini]: '{\n  // mine\n  "theme": "dark"\n}', [FILES.codex]: '{}' });
    const before = user.belongings();
    for (const agent of Object.keys(FILES)) await user.run('connect', agent);
    assert.deepEqual(Object.values(await states(user)), Array(5).fill('connected'));
    const hooksOf = (agent) => JSON.parse(user.home.read(FILES[agent]).replace('// mine', '')).hooks;
    assert.deepEqual(Object.keys(hooksOf('gemini')), ['BeforeAgent', 'BeforeTool', 'AfterAgent']);
    assert.equal(hooksOf('gemini').BeforeTool[0].hooks[0].timeout, 20_000);
    assert.equal(hooksOf('claude').PreToolUse[0].hooks[0].timeout, 20);
    assert.deepEqual(Object.keys(hooksOf('cursor').preToolUse[0]), ['command']);
    assert.equal(hooksOf('vscode').Stop[0].type, 'command');
    await user.hook(command('ls'));

    for (const agent of ['claude', 'codex', 'gemini', 'cursor']) await user.run('disconnect', agent);
    assert.equal((await states(user)).vscode, 'connected');
    await user.run('disconnect', 'vscode');
    assert.deepEqual(user.belongings(), before);
  });

  it('changes nothing the second time, nor with --dry-run, and tells that Codex wants approval', async () => {
    const user = newUser();
    const before = user.belongings();
    assert.match(await user.run('connect', 'codex', '--dry-run'), /^\+ +"PreToolUse": \[$/m);
    assert.match(await user.run('disconnect', 'codex'), /not connected/);
    assert.deepEqual(user.belongings(), before);
    assert.match(await user.run('connect', 'codex'), /approve.*\/hooks/);
    const connected = user.belongings();
    assert.equal((await user.json('connect', 'codex')).changed, false);
    assert.deepEqual(user.belongings(), connected);
  });

  it('leaves alone a file that it does not understand', async () => {
    const user = newUser();
    for (const [text, message] of [
      ['{\n"a": 1,\n}', /Line 3 of .*settings\.json is not valid JSON/],
      ['[]', /no room for hooks/],
      ['{"hooks":{"Stop":{}}}', /no room for hooks at "hooks\.Stop"/],
    ] as const) {
      const before = (user.home.write({ [FILES.claude]: text }), user.belongings());
      assert.match(await user.fails(1, 'connect', 'claude'), message);
      assert.deepEqual(user.belongings(), before);
    }
    assert.equal((await states(user)).claude, 'unreadable');
    assert.match(await user.fails(1, 'connect', 'nobody'), /Choose one of: claude, codex/);
  });

  it("writes through a link, keeps permissions and stray bytes, and follows the agent's own variable", async () => {
    const user = newUser();
    user.home.write({ 'dotfiles/claude.json': Buffer.from('{ "name": "caf\xe9" }', 'latin1'), 'work/x': '' });
    fs.chmodSync(user.home.path('dotfiles/claude.json'), 0o664);
    fs.symlinkSync('../dotfiles/claude.json', user.home.path('work/settings.json'));
    user.env.CLAUDE_CONFIG_DIR = user.home.path('work');
    const before = user.belongings();
    await user.run('connect', 'Claude Code');
    assert.match(user.home.files()['dotfiles/claude.json'], /^664 \{ "name": "caf\xe9", "hooks"/);
    await user.run('disconnect', 'claude');
    assert.deepEqual(user.belongings(), before);
  });

  it('mends a connection of which a part is gone', async () => {
    const user = newUser();
    await user.run('connect', 'cursor');
    const whole = user.home.read(FILES.cursor);
    const settings = JSON.parse(whole);
    delete settings.hooks.stop;
    for (const damage of [{ [FILES.cursor]: JSON.stringify(settings) }, { [LAUNCHER]: null }]) {
      user.home.write(damage);
      assert.equal((await states(user)).cursor, 'incomplete');
      await user.run('connect', 'cursor');
      assert.equal((await states(user)).cursor, 'connected');
      assert.equal(user.home.read(FILES.cursor), whole);
    }
  });

  it('has a command that needs no Node on the PATH, outlives an update, and is silent once all is gone', async () => {
    const repo = Checkout.init().commit({ f: '' });
    const user = newUser(repo.root);
    const [older, newer] = [newFolder('1.0'), newFolder('1.1')];
    for (const folder of [older, newer]) fs.cpSync(path.dirname(await builtCommandLine()), folder, { recursive: true });
    const connectFrom = (folder, agent) => ((user.script = path.join(folder, 'cli.js')), user.run('connect', agent));
    await connectFrom(older, 'cursor');
    const line = JSON.parse(user.home.read(FILES.cursor)).hooks.preToolUse[0].command;
    user.env.PATH = newFolder('bin');
    for (const name of ['git', 'cat']) fs.symlinkSync(findOnPath(name), path.join(user.env.PATH, name));
    const snapshotsAfterCall = async (text) => {
      repo.write({ f: text });
      const message = { ...command('ls'), cwd: repo.root, padding: 'x'.repeat(1e6) };
      assert.deepEqual(await user.start('/bin/sh', ['-c', line], JSON.stringify(message)), SILENT);
      return (await (await repo.service()).snapshots()).length;
    };
    assert.equal(await snapshotsAfterCall('one'), 1);
    await connectFrom(newer, 'codex');
    fs.renameSync(newer, `${newer} aside`);
    assert.equal(await snapshotsAfterCall('two'), 2);
    fs.renameSync(`${newer} aside`, newer);
    fs.rmSync(older, { recursive: true });
    assert.equal(await snapshotsAfterCall('three'), 3);
    fs.rmSync(newer, { recursive: true });
    assert.equal(await snapshotsAfterCall('four'), 3);
    user.home.write({ '.local': null });
    assert.equal(await snapshotsAfterCall('five'), 3);
  });
});
