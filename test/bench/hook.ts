import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { projectRoot } from '../../scripts/support/folders';
import { findOnPath } from '../../scripts/support/processes';
import { command } from '../support/command-line';
import { atMost, beside, inTurn, timed, under } from './measure';
import { manyFiles, spread } from './repositories';

const ROUNDS = 21;

/** The least that a hook has to do: read the event, ask git for its status, and write one file. */
const FLOOR = `
  const { execFileSync } = require('node:child_process');
  const fs = require('node:fs');
  const seen = fs.readFileSync(0) + execFileSync('git', ['--no-optional-locks', 'status', '-uall']);
  fs.writeFileSync('.git/floor', require('node:crypto').createHash('sha256').update(seen).digest());`;

function timeOf(repo, program: string, args: string[], input = '') {
  return timed(() => {
    const { status, stderr } = spawnSync(program, args, { cwd: repo.root, input });
    assert.equal(status, 0, `${program}: ${stderr}`);
  });
}

async function settled(total) {
  const repo = manyFiles(total);
  await delay(1100);
  repo.git('update-index', '-q', '--refresh', '--force-write-index');
  return repo;
}

/** Each call is a new process, and finds one more file edited. */
function afterAnEdit(repo, total, measure: (round: number) => Promise<number>) {
  const paths = spread(ROUNDS + 2, total);
  let round = 0;
  return () => {
    fs.appendFileSync(repo.path(paths[round]), 'an edit\n');
    return measure(round++);
  };
}

async function measureOn(total) {
  const repo = await settled(total);
  const script = path.join(projectRoot, 'dist', 'cli.js');
  const hook = afterAnEdit(repo, total, (round) =>
    timeOf(repo, process.execPath, [script, 'hook', 'claude'], JSON.stringify(command(`step ${round}`))),
  );
  const sides = [
    hook,
    () => timeOf(repo, process.execPath, ['-e', '']),
    () => timeOf(repo, 'git', ['--no-optional-locks', 'status', '-uall']),
    () => timeOf(repo, process.execPath, ['-e', FLOOR], '{}'),
  ];
  if (findOnPath('jj')) {
    // In a repository of its own, because it changes git's index and HEAD.
    const other = await settled(total);
    await timeOf(other, 'jj', ['git', 'init', '--colocate']);
    sides.push(afterAnEdit(other, total, () => timeOf(other, 'jj', ['status'])));
  }
  await inTurn(2, ...sides);
  const times = await inTurn(ROUNDS, ...sides);
  // The hook would be quick if it failed, and would not say so.
  assert.equal(fs.readdirSync(repo.path('.git/switchback/snapshots/list')).length, ROUNDS + 2);
  const files = `${total.toLocaleString('en')} files`;
  beside(`The hook on ${files}, against a bare start of Node`, [times[0], times[1]]);
  beside('- its floor', [times[3], times[1]]);
  if (times[4]) beside('- against jj status', [times[0], times[4]]);
  return { added: times[0] - times[1], status: times[2] };
}

export async function benchHook() {
  under('What the hook adds to a start of Node, 2,000 files', (await measureOn(2000)).added, 60, 'ms');
  const { added, status } = await measureOn(100_000);
  atMost('What the hook adds to a start of Node, 100,000 files, against git status -uall', [added, status], 1.3);
}
