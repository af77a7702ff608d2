import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { restSnapshots, Service } from '../../../src/checkout/internal';
import { Checkout } from '../../support/checkout';
import { builtCommandLine, command, prompt, stop, User } from '../../support/command-line';
import { numbered } from '../../support/repository';
import { openNet } from '../snapshots/support';

function project() {
  const repo = Checkout.init().commit({ f: numbered(9), 'sub/g': 'g\n' });
  return { repo, user: new User(repo.root) };
}

/** Runs the command on a terminal, and types each answer once it is asked for. */
async function onTerminal(user: User, args: string[], ...answers: string[]) {
  const script = `
import os, pty, sys
answers = sys.argv[1].split(',')
pid, terminal = pty.fork()
if not pid: os.execv(sys.argv[2], sys.argv[2:])
while True:
    try: text = os.read(terminal, 65536)
    except OSError: break
    if not text: break
    os.write(1, text)
    if b'[y/N]' in text or b'[f]iles?' in text: os.write(terminal, answers.pop(0).encode() + b'\\r')
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
  return user.start('python3', ['-c', script, answers.join(), process.execPath, await builtCommandLine(), ...args]);
}

describe('the command line', () => {
  it('has help, and tells wrong arguments from a refusal', async () => {
    const user = new User();
    assert.match(await user.run('--help'), /checkpoint \[label\].*\n[^]*disconnect <agent>/);
    assert.match(await user.run('rewind', '-h'), /--branch/);
    const wrong = [['constructor'], ['log', '--yes'], ['rewind'], ['rewind', 'a', '--yes=no'], ['rewind', 'a', '--']];
    await Promise.all(wrong.map((args) => user.fails(2, ...args)));
    assert.equal((await user.fails(1, 'log')).match(/fatal/g).length, 1);
    const { code, stdout } = await user.try(['log', '--json']);
    assert.deepEqual([code, JSON.parse(stdout).problem.code], [1, 'not-a-repository']);
  });

  it('rewinds to a checkpoint only with --yes, in the journal that the editor has', async () => {
    const { repo, user } = project();
    const then = repo.stage({ f: 'staged\n' }).write({ new: 'new\n' }).state();
    await user.run('checkpoint', 'all', 'good');
    const ruined = repo.write({ f: 'junk\n', new: null, junk: 'junk\n' }).state();
    assert.match(await user.fails(1, 'rewind', 'all good'), /delete +junk\n[^]*--yes/);
    assert.match(await user.run('rewind', 'all good', '--dry-run'), /bring back +new/);
    assert.match(await user.fails(1, 'rewind', 'all bad', '--yes'), /No moment/);
    assert.deepEqual(repo.state(), ruined);
    assert.match(await user.run('rewind', 'all good', '--yes'), /Rewound to "all good" \(.*\): 3 files/);
    assert.deepEqual(repo.state(), then);
    await repo.undo();
    assert.deepEqual(repo.state(), ruined);
    assert.match(await user.run('redo'), /^Redone: Rewound to "all good"/);
    repo.write({ f: 'later\n' });
    assert.match(await user.fails(1, 'undo'), /Next to undo: Rewound to "all good"[^]*undo --force/);
    await user.run('undo', '--force');
    assert.deepEqual(repo.state(), ruined);
  });

  it('does not say that it deletes or reverts a file that it only unstages', async () => {
    const { repo, user } = project();
    const then = repo.write({ f: 'edit\n', notes: 'notes\n' }).state();
    await user.run('checkpoint', 'before');
    repo.git('add', '--all');
    const said = await user.run('rewind', 'before', '--yes');
    assert.deepEqual([said.match(/^ {2}.*/gm), repo.state()], [['  index only  f', '  index only  notes'], then]);
  });

  it('takes paths from the current folder, and needs a choice where HEAD has moved', async () => {
    const { repo, user } = project();
    const [then, { id }] = [repo.state(), await user.json('checkpoint')];
    const tip = repo.commit({ f: 'bad\n', 'sub/g': 'bad\n' }).id();
    user.folder = repo.path('sub');
    assert.match(await user.fails(1, 'rewind', id, '--yes', '--', '../..'), /outside the repository/);
    await user.run('rewind', id, '--yes', '--', '.');
    assert.deepEqual([repo.read('f'), repo.read('sub/g')], ['bad\n', 'g\n']);
    assert.match(await user.fails(1, 'rewind', id, '--yes'), /--branch or --files/);
    await user.run('rewind', id, '--yes', '--files');
    assert.deepEqual([repo.files(), repo.id()], [then.files, tip]);
    assert.match(await user.run('rewind', id, '--yes', '--branch'), /Only undo keeps 1 commit/);
    assert.deepEqual(repo.state(), then);
  });

  it('leads from each row to the state just before it, with no editor', async () => {
    const { repo, user } = project();
    const good = repo.commit({ f: 'good\n' }).state();
    await user.run('checkpoint', 'good');
    const tried = repo.write({ f: 'a try\n' }).state();
    await user.run('rewind', 'good', '--yes');
    repo.git('reset', '--hard', 'HEAD~');
    const rows = await user.json('log');
    const idOf = (title) => rows.find((row) => row.title === title).id;
    await user.run('rewind', idOf('main: reset, 1 commit dropped'), '--branch', '--yes');
    assert.deepEqual(repo.state(), good);
    await user.run('rewind', idOf('Rewound to "good"'), '--yes');
    assert.deepEqual(repo.state(), tried);
  });

  it('asks on a terminal, where it has colours, and takes Enter for no', async () => {
    const { repo, user } = project();
    const then = repo.state();
    await user.run('checkpoint', 'good');
    const ruined = repo.commit({ f: 'bad\n' }).state();
    const declined = await onTerminal(user, ['rewind', 'good'], 'b', '');
    assert.ok(declined.stdout.includes('\x1b[33m  revert'), declined.stdout);
    assert.deepEqual([declined.code, repo.state()], [1, ruined]);
    assert.equal((await onTerminal(user, ['rewind', 'good'], 'b', 'y')).code, 0);
    assert.deepEqual(repo.state(), then);
    assert.equal((await onTerminal(user, ['connect', 'codex'], 'n')).code, 1);
    assert.equal(user.home.read('.codex/hooks.json'), null);
  });

  it('prints a patch that git applies, and writes no object for it', async () => {
    const { repo, user } = project();
    const then = repo.write({ draft: 'one\n' }).files();
    await user.run('checkpoint', 'one');
    repo.write({ f: numbered(9, { 5: 'five' }), draft: null, 'a b/é': 'new\n' });
    fs.symlinkSync('f', repo.path('link'));
    fs.chmodSync(repo.path('sub/g'), 0o755);
    const [objects, patch] = [repo.git('count-objects'), await user.run('diff')];
    await user.run('checkpoint', 'two');
    assert.equal(await user.run('diff', 'one', 'two'), patch);
    assert.equal(await user.run('diff', 'one', '--name-status', '--', 'draft', 'sub'), 'D\tdraft\nM\tsub/g\n');
    assert.equal(await user.run('diff'), '');
    assert.equal(repo.git('count-objects'), objects);
    repo.feed(patch, 'apply', '--reverse');
    assert.deepEqual(repo.files(), then);
  });

  it('lists a turn with its commands and its loss, and lets no text steer the terminal', async () => {
    const { repo, user } = project();
    await user.hook(prompt('Tidy \x1b[2J up'), 'claude');
    repo.write({ notes: numbered(20) });
    await user.hook(command('git clean -f\nls'), 'claude');
    repo.git('clean', '-f');
    await user.hook(stop, 'claude');
    const text = await user.run('log');
    assert.match(
      text,
      /^000001 .* Tidy \\u001b\[2J up {2}\(no lasting change seen, Claude Code\)\n000002 .* git clean -f\\nls$/m,
    );
    assert.match(text, /^000002 .* Lost: notes {2}\(by git clean/m);
    assert.deepEqual(
      (await user.json('log', 'lost')).map(({ kind }) => kind),
      ['loss'],
    );
    await user.run('rewind', '000002', '--yes');
    assert.equal(repo.read('notes'), numbered(20));
  });

  it("obeys the editor's retention, warns of what a checkpoint lacks, and takes none where snapshots are off", async () => {
    const { repo, user } = project();
    const editor = await Service.open(repo.root, { snapshotLimits: { fileBytes: 10 }, retention: { bytes: 1 } });
    (await editor.follow()).dispose();
    repo.write({ large: numbered(9) });
    assert.match((await user.try(['checkpoint', 'good'])).stderr, /Not kept \(file-size\): large/);
    for (const text of ['one\n', 'two\n']) await (repo.write({ f: text }), user.run('rewind', 'good', '--yes'));
    assert.equal((await repo.history()).length, 1);
    await restSnapshots((await openNet(repo)).service);
    assert.match(await user.fails(1, 'checkpoint'), /Snapshots are off/);
  });
});
