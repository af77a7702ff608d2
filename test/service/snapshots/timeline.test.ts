import assert from 'node:assert/strict';
import {
  countChanged,
  findMoment,
  findRows,
  readTime,
  rowChanges,
  rowText,
  timeline,
} from '../../../src/checkout/queries';
import { Checkout, to } from '../../support/checkout';
import { useClock } from '../../support/clock';
import { drive, sh } from './support';

function brief(row) {
  const what = { burst: row.act ?? row.source, ref: row.change?.kind, turn: row.prompt, checkpoint: row.label }[
    row.kind
  ];
  return [row.kind, what, ...row.paths.toSorted()].filter(Boolean).join(' ');
}

describe('the History', () => {
  const clock = useClock();
  const start = async () => {
    const repo = Checkout.init().commit({ f: 'f\n', g: 'g\n' });
    repo.git('branch', 'topic');
    const net = await drive(repo, clock);
    const { recorder } = await net.service.safetyNet();
    const hook = (kind, text?, session?) => recorder.take({ event: { kind, agent: 'codex', text, session } });
    const run = async (...commands: string[]) => {
      for (const command of commands) await (await hook('tool', command), sh(repo, command));
    };
    return { repo, ...net, hook, run, rows: async () => (await timeline(net.service)).rows };
  };

  it('starts no git after a save, and still shows the next commit', async () => {
    const { repo, type, commands, rows } = await start();
    await rows();
    await type({ f: 'typed\n' });
    commands.length = 0;
    assert.deepEqual([brief((await rows())[0]), commands], ['burst editor f', []]);
    sh(repo, 'git commit -qam typed');
    assert.ok((await rows()).some((row) => row.kind === 'ref' && row.change.subject === 'typed'));
  });

  it('says in each row what happened', async () => {
    const { repo, service, step, type, hook, run, rows } = await start();
    await type({ f: 'typed\n' });
    await step('echo 1 > a; echo 2 > b', 'a', 'b');
    await service.checkpoint('good');
    await hook('prompt', 'Look around');
    await run('ls');
    await hook('stop');
    await step('git commit -qam typed');
    await step('git reset -q --soft HEAD~');
    await step('git switch -q topic');
    const wording = {
      nameFiles: (paths) => paths.join('+'),
      countFiles: (n) => `${n} files`,
      join: (...all) => all.join(),
    };
    const texts = await Promise.all((await rows()).map((row) => rowText(service, row, wording)));
    assert.deepEqual(texts.map(({ what, note }) => (note ? `${what} (${note})` : what)).sort(), [
      '2 files outside the editor (a+b)',
      'Git switched to topic',
      'Look around (no change seen,codex)',
      'Snapshots began',
      'You edited f',
      'good (checkpoint)',
      'main: commit (typed)',
      `main: reset, 1 commit dropped (to ${repo.git('log', '-1', '--format=%h %s')})`,
    ]);
  });

  for (const mode of ['--soft', '--mixed'])
    it(`has no edit for the files that a reset ${mode} turns into work, but one for the next`, async () => {
      const { repo, step, rows } = await start();
      repo.commit({ f: 'second\n', added: 'added\n' });
      await step('echo 1 >> g', 'g');
      const known = new Set((await rows()).map(({ key }) => key));
      await step(`git reset -q ${mode} HEAD~`);
      await step('echo 2 >> f', 'f');
      const added = (await rows()).filter(({ key }) => !known.has(key));
      assert.deepEqual(added.map(brief).sort(), ['burst outside f', 'ref reset']);
    });

  it('finds the moment before the latest prompt with a text, unless that is an id too', async () => {
    const { service, hook, run } = await start();
    const before = [];
    for (const text of ['Go on', '1', 'Go on']) {
      before.push((await hook('prompt', text)).moment);
      await run('echo more >> f');
    }
    const found = await Promise.all(['Go on', '1', 'echo more >> f'].map((text) => findMoment(service, text)));
    assert.deepEqual(found, [before[2], (await service.moments()).at(-1).id, undefined]);
  });

  it('has a row for each burst, with where it came from, and none for the snapshot of an operation', async () => {
    const { repo, service, step, type, pass, rows } = await start();
    await type({ f: 'typed\n' });
    await pass(20);
    await type({ f: 'typed\nmore\n' });
    await step('echo 1 > a', 'a');
    await step('echo 1 > b; git add a', 'b');
    await pass(20);
    await step('echo 2 >> a', 'a');
    await service.checkpoint('good');
    await repo.run(to('topic', { localChanges: 'park' }));
    await pass(1);
    await step('git switch -q main; echo draft > u');
    await step('git stash -qu');
    await step('echo edit > g', 'g');
    await step('git checkout -q g', 'g');
    assert.deepEqual((await rows()).map(brief).reverse(), [
      'burst start',
      'burst editor f',
      'burst outside a b',
      'burst outside a',
      'checkpoint good',
      'operation a b f',
      'burst switched u',
      'burst stashed u',
      'burst outside g',
      'loss g',
    ]);
    const [, , , , , , round] = await rows();
    assert.deepEqual(await service.changes(round as never), [{ path: 'a', action: 'overwrite' }]);
    assert.deepEqual(findRows(await rows(), 'GOOD today').map(brief), ['checkpoint good']);
    assert.deepEqual(findRows(await rows(), 'yesterday'), []);
  });

  it("has one row for an agent's turn, with its commands inside, and a loss names the command", async () => {
    const { service, hook, run, rows } = await start();
    const { moment: before } = await hook('prompt', 'Tidy up');
    await run('echo new > u', 'echo edit > f', 'git checkout -q f');
    await hook('stop');
    const all = await rows();
    const turn = all.find((row) => row.kind === 'turn');
    assert.deepEqual(all.map(brief).sort(), ['burst start', 'loss f', 'turn Tidy up f u']);
    assert.deepEqual(
      turn.commands.map(({ text, paths }) => `${text}: ${paths}`),
      ['echo new > u: u', 'echo edit > f: f', 'git checkout -q f: f'],
    );
    assert.deepEqual([turn.from, (await service.losses())[0].command], [before, 'git checkout -q f']);
    assert.deepEqual(await service.changes(turn as never), [{ path: 'u', action: 'create' }]);
  });

  it('lists what happened during a turn above its prompt, and what was found at the prompt below', async () => {
    const { repo, service, hook, run, type, pass, rows } = await start();
    const wipeUnseen = async (path) => {
      await type({ [path]: `a draft of ${path}\n` });
      await pass(20);
      sh(repo, `git checkout -q ${path}`);
    };
    await wipeUnseen('f');
    await service.checkpoint('good');
    await wipeUnseen('g');
    await hook('prompt', 'Tidy up');
    await run('echo edit > f', 'git checkout -q f', 'git branch -qD topic');
    await pass(5);
    await run('ls');
    await hook('stop');
    assert.deepEqual((await rows()).filter(({ kind }) => kind !== 'burst').map(brief), [
      'ref deleted',
      'loss f',
      'turn Tidy up f',
      'loss g',
      'checkpoint good',
      'loss f',
    ]);
  });

  it('shows a turn on the first page, although that does not reach back to its prompt', async () => {
    const { service, hook, run } = await start();
    await hook('prompt', 'Go on');
    for (let count = 0; count < 12; count++) await run(`echo ${count} >> f`);
    const { rows, hasOlder } = await timeline(service, { depth: 1 / 30 });
    assert.deepEqual([rows.map(({ kind }) => kind), hasOlder], [['turn'], true]);
  });

  it('finds a turn by any time at which it was at work', async () => {
    const { hook, run, pass, rows } = await start();
    await hook('prompt', 'Tidy up');
    await pass(600);
    await run('echo edit > f');
    await hook('stop');
    await pass(600);
    const all = await rows();
    const found = [25, 19, 15, 10, 5].map((minutes) => findRows(all, `tidy ${minutes} minutes ago`).length);
    assert.deepEqual(found, [0, 1, 1, 1, 0]);
  });

  const TURNS: [string, string[], string[]][] = [
    ['leaves work', ['echo new > u; rm g', 'chmod +x f'], ['f', 'g', 'u']],
    ['wipes some of its work', ['echo new > u; echo edit > f', 'git clean -qfd'], ['f']],
    ['wipes all of its work', ['echo new > u; echo edit > f', 'git checkout -q .; git clean -qfd'], []],
    ['writes and commits in one command', ['echo edit > f; git commit -qam edit'], ['f']],
    ['ignores a file and cleans it away', ['echo draft > .gitignore', 'git clean -qfX'], ['.gitignore', 'draft']],
    ['switches', ['git switch -q other'], ['g', 'h']],
    ['merges', ['echo edit > f', 'git merge -q other'], ['f', 'g', 'h']],
  ];
  for (const [name, commands, expected] of TURNS)
    it(`counts the files that it shows of a turn that ${name}, without those that the user saves meanwhile`, async () => {
      const { repo, service, hook, run, type, rows } = await start();
      repo.commit({ mine: 'mine\n' });
      sh(repo, 'git switch -qc other; echo h | tee g > h; git add -A; git commit -qm other; git switch -q main');
      if (expected.includes('draft')) repo.write({ draft: 'draft\n' });
      await hook('prompt', name);
      await hook('tool', 'sleep 9');
      await type({ mine: 'typed\n' });
      await run(...commands);
      await hook('stop');
      const turn = (await rows()).find((row) => row.kind === 'turn');
      assert.deepEqual(
        (await rowChanges(service, turn)).map(({ path }) => path),
        expected,
      );
      for (const span of [turn, ...turn.commands])
        assert.equal(await countChanged(service, span), (await rowChanges(service, span)).length);
    });

  it('ends an interrupted turn with its last change, and names a rewind to before it by its prompt', async () => {
    const { repo, service, hook, run, type, pass, rows } = await start();
    const { moment } = await hook('prompt', `Tidy up ${'the notes '.repeat(9)}`);
    await run('echo edit > f');
    await pass(20);
    await type({ f: 'edit\ntyped\n' });
    await hook('prompt', 'Next');
    const [, edit, turn] = await rows();
    assert.deepEqual([brief(edit), turn.to], ['burst editor f', edit.from]);
    await repo.run({ kind: 'rewind', id: moment });
    const [{ title }] = await service.history();
    assert.equal(title, 'Rewound to the start of "Tidy up the notes the n…"');
  });

  const commandsOf = (rows) =>
    rows.flatMap((row) => (row.kind === 'turn' ? [[brief(row), ...row.commands.map(({ text }) => text)]] : []));

  it('keeps apart the commands of two agents, and shows for each all that changed while it worked', async () => {
    const { repo, service, hook, rows } = await start();
    await hook('prompt', 'One', 'a');
    await hook('prompt', 'Two', 'b');
    await hook('tool', 'sleep 9; write early', 'a');
    await hook('tool', 'ls', 'b');
    repo.write({ early: 'early\n' });
    await hook('stop', undefined, 'b');
    await hook('tool', 'write late', 'a');
    repo.write({ late: 'late\n' });
    await hook('stop', undefined, 'a');
    assert.deepEqual(commandsOf(await rows()), [
      ['turn Two early', 'ls'],
      ['turn One early late', 'sleep 9; write early', 'write late'],
    ]);
    for (const turn of (await rows()).filter(({ kind }) => kind === 'turn'))
      assert.equal(await countChanged(service, turn), (await rowChanges(service, turn)).length);
  });

  it("does not give an interrupted agent the next one's work", async () => {
    const { repo, hook, rows } = await start();
    for (const name of ['a', 'b']) {
      await hook('prompt', name.toUpperCase(), name);
      await hook('tool', `write ${name}`, name);
      repo.write({ [name]: `${name}\n` });
    }
    await hook('stop', undefined, 'b');
    assert.deepEqual(commandsOf(await rows()), [
      ['turn B b', 'write b'],
      ['turn A a', 'write a'],
    ]);
  });

  it("names no command for a loss while two run, and one that outlasts the other agent's turn", async () => {
    const { repo, service, hook, pass } = await start();
    const commands = [];
    for (const path of ['f', 'g']) {
      await pass(40);
      repo.write({ [path]: `an edit of ${path}\n` });
      await hook('tool', `sleep 9; git checkout ${path}`, 'a');
      await hook('tool', 'ls', 'b');
      if (path === 'g') await hook('stop', undefined, 'b');
      repo.git('checkout', '-q', path);
      await hook('stop', undefined, 'a');
      commands.push((await service.losses()).find(({ paths }) => paths.includes(path)).command);
    }
    assert.deepEqual(commands, [undefined, 'sleep 9; git checkout g']);
  });

  it('counts the changes of an ignored file that is kept, but not the start of keeping it', async () => {
    const { repo, service, hook, run, rows } = await start();
    repo.commit({ '.gitignore': '*.log\n' }).write({ 'old.log': 'old\n' });
    const counts = [];
    const keep = "git config switchback.keepIgnored '*.log'";
    for (const commands of [[keep], ['echo more >> old.log'], ['echo a > a.log'], ['echo b > b.log', 'rm b.log']]) {
      await hook('prompt', commands[0]);
      await run(...commands);
      await hook('stop');
      const turn = (await rows()).find(({ kind }) => kind === 'turn');
      counts.push(`${await countChanged(service, turn)} of ${(await rowChanges(service, turn)).length}`);
    }
    assert.deepEqual(counts, ['0 of 0', '1 of 1', '1 of 1', '0 of 0']);
  });

  it('names each command of a wipe', async () => {
    const { service, hook, run } = await start();
    await run('echo edit > f; echo new > u; echo more > v', 'git reset -q --hard', 'ls', 'rm u');
    await hook('tool', `rm v # ${'x'.repeat(190)}`);
    assert.equal((await service.losses())[0].command, 'git reset -q --hard; rm u');
    await run(`rm v # ${'x'.repeat(190)}`, 'ls');
    assert.equal((await service.losses())[0].command, 'git reset -q --hard; rm u; …');
  });

  it('does not take our own rewind to another branch for a switch by git, where a file stays as it is', async () => {
    const { repo, service, step, pass, rows } = await start();
    await step('echo edit > f', 'f');
    const id = await service.checkpoint('good');
    await step('git switch -qc side; git commit -qam edit; echo more > g; git commit -qam more', '');
    const known = (await rows()).length;
    await repo.run({ kind: 'rewind', id, branch: true });
    await pass(2);
    await service.undo();
    await pass(2);
    assert.deepEqual(
      (await rows()).slice(0, -known).map(({ kind }) => kind),
      ['operation'],
    );
  });

  it('reads times as people type them', () => {
    const now = new Date(2026, 2, 10, 15, 0, 30);
    const at = (day, hour = 0, minute = 0, second = 0) => new Date(2026, 2, day, hour, minute, second).getTime();
    const TYPED = {
      yesterday: [at(9), at(10)],
      'before 12:30': [-Infinity, at(10, 12, 30)],
      'after 2pm': [at(10, 14), Infinity],
      '23:15': [at(9, 23, 15), at(9, 23, 16)],
      'yesterday before 9:05 AM': [at(9), at(9, 9, 5)],
      '2026-03-01 08:00:05': [at(1, 8, 0, 5), at(1, 8, 0, 6)],
      '10 minutes ago': [at(10, 14, 49, 30), at(10, 14, 50, 30)],
      'before yesterday': [-Infinity, at(9)],
    };
    for (const [text, [start, end]] of Object.entries(TYPED)) {
      assert.deepEqual(readTime(text, now), { period: { start, end }, words: [] }, text);
      assert.deepEqual(
        readTime(`api.ts ${text} main`, now),
        { period: { start, end }, words: ['api.ts', 'main'] },
        text,
      );
    }
    for (const text of ['before', 'v1:23', '25:00', 'todays', '12'])
      assert.deepEqual(readTime(text, now), { words: [text] });
  });
});
