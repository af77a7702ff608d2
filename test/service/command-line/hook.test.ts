import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { findOnPath } from '../../../scripts/support/processes';
import { publishUserSettings } from '../../../src/checkout/agents';
import { readHookCall } from '../../../src/checkout/agents/hook';
import { hookTrouble, restSnapshots } from '../../../src/checkout/internal';
import { Checkout } from '../../support/checkout';
import { builtCommandLine, command, prompt, stop, User } from '../../support/command-line';
import { withEnvironment } from '../../support/environment';
import { newFolder, numbered } from '../../support/repository';
import { openNet, STORE, storeHolds } from '../snapshots/support';

function project() {
  const repo = Checkout.init().commit({ f: 'committed\n', 'sub/g': '' });
  return { repo, user: new User(repo.root) };
}

async function eventsIn(repo) {
  const { recorder } = await (await openNet(repo)).service.safetyNet();
  return (await recorder.moments.history()).map(({ header }) => header.event);
}

/** As an editor does that opens the repository and is closed again. */
async function openInEditor(repo, limits) {
  (await (await openNet(repo, limits)).service.follow()).dispose();
}

describe("an agent's message", () => {
  const read = (message, agent?) => readHookCall(JSON.stringify({ cwd: '/work', ...message }), agent, '/own');
  const tool = (name, input) => read({ hook_event_name: 'PreToolUse', tool_name: name, tool_input: input });

  it('gives the first line of a prompt, and at most 200 whole characters', () => {
    assert.equal(read(prompt('\n  Fix the login\r\nand more')).event.text, 'Fix the login');
    assert.equal(read(prompt('😀'.repeat(300))).event.text, '😀'.repeat(200));
    assert.equal(read(command('x'.repeat(300))).event.text, 'x'.repeat(200));
  });

  it("names a file tool's files, and never their content", () => {
    assert.equal(tool('Write', { file_path: '/work/src/a.ts', content: 'secret' }).event.text, 'Write src/a.ts');
    const patch = '*** Begin Patch\n*** Add File: a\n+secret\n*** Update File: ../other/b\n*** End Patch';
    assert.deepEqual(tool('apply_patch', { command: patch }), {
      places: ['/work', '/work/a', '/other/b'],
      event: { kind: 'tool', agent: undefined, text: 'apply_patch a, /other/b' },
    });
    assert.equal(tool('mcp__db__query', { sql: 'secret' }).event.text, 'mcp__db__query');
    assert.equal(tool('Read', { file_path: 'a' }), undefined);
  });

  it("is the same event whether it comes by Claude Code's settings or the sender's own", () => {
    const cursor = { hook_event_name: 'stop', cursor_version: '3', cwd: '', workspace_roots: ['/a', '/b'] };
    assert.deepEqual(read(cursor, 'claude'), { places: ['/a', '/b'], event: { kind: 'stop', agent: 'Cursor' } });
    assert.deepEqual(read(cursor, 'claude'), read(cursor, 'cursor'));
    assert.deepEqual(read({ ...stop, timestamp: '' }, 'claude'), read({ ...stop, timestamp: '' }, 'vscode'));
    assert.equal(read(stop, 'claude').event.agent, 'Claude Code');
  });

  it('tells its session from others, whatever the agent calls that', () => {
    for (const field of ['session_id', 'sessionId', 'conversation_id']) {
      const [first, again, other] = [
        { ...prompt('Go'), [field]: 'a' },
        { ...stop, [field]: 'a' },
        { ...stop, [field]: 'b'.repeat(999) },
      ].map((message) => read(message).event.session);
      assert.deepEqual([again === first, other === first, other.length], [true, false, 8], field);
    }
  });

  it('may have a byte order mark, fields of any type, or no end', () => {
    assert.equal(readHookCall(`\uFEFF${JSON.stringify(stop)}`, undefined, '/own').event.kind, 'stop');
    assert.deepEqual(read({ ...command(''), cwd: 7, tool_name: {}, tool_input: null }).places, ['/own']);
    assert.deepEqual(readHookCall('{"cwd":"/wo', undefined, '/own'), { places: ['/own'] });
  });
});

describe('the hook', () => {
  it('keeps work that the next command wipes, and adds nothing for a repeated event', async () => {
    const { repo, user } = project();
    user.folder = newFolder();
    const cwd = repo.path('sub');
    await user.hook({ ...prompt('Tidy up'), cwd }, 'codex');
    repo.write({ f: numbered(9) });
    await Promise.all([1, 2, 3].map(() => user.hook({ ...command('git reset --hard'), cwd }, 'codex')));
    repo.git('reset', '--hard');
    await user.hook({ ...stop, cwd }, 'codex');
    assert.deepEqual(await eventsIn(repo), [
      { kind: 'prompt', agent: 'Codex', text: 'Tidy up' },
      { kind: 'tool', agent: 'Codex', text: 'git reset --hard' },
      { kind: 'stop', agent: 'Codex' },
    ]);
    const [loss] = await (await repo.service()).losses();
    await repo.run({ kind: 'restore-snapshot', id: loss.snapshot });
    assert.equal(repo.read('f'), numbered(9));
  });

  it('also keeps the working tree of a file that lies in another', async () => {
    const [{ user }, other] = [project(), project().repo.write({ f: 'precious\n' })];
    await user.hook({ ...command(''), tool_name: 'Write', tool_input: { file_path: other.path('f') } });
    assert.ok(storeHolds(other, 'precious'));
  });

  it('is silent on garbage of any size, with an input that never ends, and outside a repository', async () => {
    const { repo, user } = project();
    const outsider = new User();
    await Promise.all([
      ...['', 'null', Buffer.alloc(80e6, 0xff), null].map((input) => user.hook(input, '--nonsense')),
      outsider.hook(stop),
      outsider.hook({ ...stop, cwd: '/no/such\0folder' }),
    ]);
    assert.ok(!fs.existsSync(repo.path(STORE)));
    assert.deepEqual(outsider.belongings().names, []);
  });

  it('is silent where the agent has DEBUG set, and keeps a file that is too large to write in one go', async () => {
    const { repo, user } = project();
    user.env.DEBUG = '*';
    repo.write({ f: `${'filler\n'.repeat(100_000)}precious\n` });
    await user.hook(stop);
    assert.ok(storeHolds(repo, 'precious'));
  });

  it('keeps its compiled code beside itself, and makes that anew if it is damaged', async () => {
    const { repo, user } = project();
    const installed = newFolder('installed');
    fs.cpSync(path.dirname(await builtCommandLine()), installed, {
      recursive: true,
      filter: (file) => !file.includes('.cache'),
    });
    user.script = path.join(installed, 'cli.js');
    const findCache = () => fs.readdirSync(path.join(installed, 'cli')).find((name) => name.endsWith('.cache'));
    const work = async (text) => {
      repo.write({ f: text });
      await user.hook(command(text));
      assert.ok(storeHolds(repo, text));
    };

    await user.hook('garbage');
    assert.equal(findCache(), undefined);
    for (const text of ['first', 'second']) await work(text);
    const cache = path.join(installed, 'cli', findCache());
    const learnt = fs.readFileSync(cache);
    await work('third');
    assert.ok(fs.readFileSync(cache).equals(learnt));

    const damaged = Buffer.from(learnt).fill(7, 2000);
    fs.writeFileSync(cache, damaged);
    await work('fourth');
    assert.ok(!fs.readFileSync(cache).equals(damaged));
  });

  it('starts no monitor program that the repository has come to name', async () => {
    const { repo, user } = project();
    repo.hook('monitor', 'touch .git/ran; exit 1').configure({ 'include.path': 'more' });
    await user.hook(stop);
    repo.write({ f: 'precious\n', '.git/more': '[core]\nfsmonitor = .git/hooks/monitor\n' });
    await user.hook(stop);
    assert.ok(storeHolds(repo, 'precious'));
    assert.equal(repo.read('.git/ran'), null);
    repo.git('status');
    assert.equal(repo.read('.git/ran'), '');
  });

  it('starts git once for a usual command, and runs no filter that the repository has come to name', async () => {
    const { repo, user } = project();
    const trace = (user.env.GIT_TRACE = path.join(newFolder('trace'), 'log'));
    await user.hook(prompt('Go'));
    repo.write({ f: 'edited\n' });
    fs.rmSync(trace);
    await user.hook(command('ls'));
    assert.deepEqual(fs.readFileSync(trace, 'utf8').match(/(?<=built-in: git )\S+/g), ['status']);

    repo.configure({ 'filter.new.clean': 'touch .git/ran; cat' });
    repo.write({ '.git/info/attributes': '* filter=new\n', f: 'COMMITTED\n' });
    for (const event of [command('pwd'), stop]) await user.hook(event);
    assert.ok(storeHolds(repo, 'COMMITTED'));
    assert.equal(repo.read('.git/ran'), null);
    repo.git('status');
    assert.equal(repo.read('.git/ran'), '');
  });

  it('gives up on a git that hangs, and reports three failures in a row until it succeeds', async () => {
    const { repo, user } = project();
    const { service } = await openNet(repo);
    const { PATH } = user.env;
    user.env.PATH = newFolder('bin');
    await user.hook(stop);
    await user.hook(stop);
    assert.equal(await hookTrouble(service), undefined);
    fs.writeFileSync(path.join(user.env.PATH, 'git'), `#!/bin/sh\nexec ${findOnPath('sleep')} 600\n`, { mode: 0o755 });
    await user.hook(stop);
    const { count, problem } = await hookTrouble(service);
    assert.deepEqual([count, problem.code], [3, 'timeout']);
    user.env.PATH = PATH;
    await user.hook(stop);
    assert.equal(await hookTrouble(service), undefined);
  });

  it("obeys the editor's limits and keeps no text if told so, also in a worktree that no window has opened", async () => {
    const { repo, user } = project();
    await openInEditor(repo, { fileBytes: 20, agentText: false });
    const linked = new Checkout(newFolder('linked'));
    repo.git('worktree', 'add', '--quiet', '--detach', linked.root);
    for (const tree of [repo, linked]) {
      tree.write({ small: 'small\n', large: numbered(9) });
      await user.hook({ ...prompt('a secret'), cwd: tree.root });
      assert.deepEqual((await (await tree.service()).snapshots())[0].paths, ['small']);
      assert.deepEqual(await eventsIn(tree), [{ kind: 'prompt' }]);
    }
  });

  it("takes nothing where snapshots are off, which the user's settings decide until a window opens there", async () => {
    const { repo, user } = project();
    const XDG_STATE_HOME = (user.env.XDG_STATE_HOME = user.home.path('state'));
    await withEnvironment({ XDG_STATE_HOME }, () => publishUserSettings({}, true));
    await user.hook(prompt('one'));
    assert.ok(!fs.existsSync(repo.path(STORE)));
    await openInEditor(repo, {});
    await user.hook(prompt('two'));
    await restSnapshots((await openNet(repo)).service);
    await user.hook(prompt('three'));
    assert.deepEqual(await eventsIn(repo), [{ kind: 'prompt', text: 'two' }]);
  });
});
