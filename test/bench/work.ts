import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { forNode } from '../../scripts/build/bundles';
import { temporaryFolder } from '../../scripts/support/folders';
import { atMost, beside, inTurn, median, timed } from './measure';
import { busyRepository, filePath } from './repositories';
import { bare, edit, flushedFile, switchFloor } from './service';

const ROUNDS = 9;
const range = Array.from({ length: 10 }, (_, at) => at * 10_000);
/** Ten of the files that the switch changes, and ten others. */
const [onRoute, offRoute] = [range.map(filePath), range.map((at) => filePath(at + 1507))];
const to = (target, localChanges?) => ({ kind: 'switch', target, localChanges });

/** The service with the editor's queries, bundled as it ships. */
function loadService() {
  const outfile = `${temporaryFolder('bench')}/service.js`;
  const contents = `export { Service } from './src/checkout/internal'; export { switchQuestion } from './src/checkout/queries';`;
  buildSync({ ...forNode, stdin: { contents, resolveDir: forNode.absWorkingDir }, outfile, minify: true });
  return createRequire(__filename)(outfile);
}

/** The least that a discard with undo has to do. A forced switch would overwrite a file that is saved meanwhile. */
const discardFloor = (repo) => ({
  name: 'floor of a scan, copies, a checkout and the switch',
  async measure() {
    const edited = [...onRoute, ...offRoute].map((name) => repo.path(name));
    const copies = temporaryFolder('bench');
    const copy = (file, at) => writeFile(path.join(copies, String(at)), fs.readFileSync(file), { flush: true });
    const time = await timed(async () => {
      await Promise.all([bare(repo, 'diff-files'), bare(repo, 'diff-tree', '-r', 'HEAD', 'topic')]);
      await Promise.all(edited.map(copy));
      await flushedFile(repo);
      for (const file of edited) fs.rmSync(file);
      await bare(repo, 'checkout-index', '--', ...offRoute);
      await bare(repo, 'switch', 'topic');
    });
    assert.equal(repo.git('status', '--porcelain'), '');
    return time;
  },
});

export async function benchWork() {
  const { Service, switchQuestion } = loadService();
  const repo = busyRepository(100_000);
  const service = await Service.open(repo.root);
  const done = (call) => timed(async () => assert.ok((await call()).entry));
  const git = async (...commands: string[][]) => {
    let total = 0;
    for (const args of commands) total += await bare(repo, ...args);
    return total;
  };
  /** The last switch is always one made in a terminal. */
  const from = (edited, measure) => async () => {
    repo.git('switch', '--quiet', '--force', 'main');
    if (repo.read('.git/refs/stash')) repo.git('stash', 'clear');
    await edit(repo, edited);
    return measure();
  };
  const busy = (measure) => from([...onRoute, ...offRoute], measure);
  const clean = (measure) => from([], measure);
  // The store is there, as in the editor. Snapshots never run inside an operation.
  await busy(() => service.snapshot())();

  async function compare(work, start, request, baseline, target, { rounds = ROUNDS, floor = undefined } = {}) {
    const undos: number[] = [];
    const ours = async () => {
      const time = await done(() => service.run(request));
      undos.push(await done(() => service.undo()));
      return time;
    };
    const times = await inTurn(rounds, start(ours), start(baseline), ...(floor ? [start(floor.measure)] : []));
    atMost(work, times, target);
    if (floor) beside(`${work}: ${floor.name}`, [times[2], times[1]]);
    atMost(`${work}: its undo, against itself`, [median(undos), times[0]], 1.5);
  }
  const switching = ['switch', 'topic'];

  await compare('Plain switch', clean, to('topic'), () => git(switching), 1.15, {
    rounds: 21,
    floor: switchFloor(repo, 'topic'),
  });
  await compare('Park and switch', busy, to('topic', 'park'), () => git(['stash', '-u'], switching), 1, { rounds: 5 });
  await compare('Bring along', busy, to('topic', 'merge'), () => git(['switch', '-m', 'topic']), 2, { rounds: 5 });
  await compare('Discard and switch', busy, to('topic', 'discard'), () => git(['switch', '-f', 'topic']), 2, {
    rounds: 21,
    floor: discardFloor(repo),
  });
  await compare('Restore `.`', busy, { kind: 'restore', paths: ['.'] }, () => git(['restore', '.']), 1.5, {
    rounds: 5,
  });

  const parked = (measure) =>
    busy(async () => (await service.run(to('topic', 'park')), await edit(repo, []), measure()));
  const popping = () => git(['switch', 'main'], ['stash', 'pop', '--index']);
  await compare('Return to parked work', parked, to('main'), popping, 1.5, { rounds: 5 });

  const asking = async () => {
    const { problem } = await service.run(to('topic'));
    return switchQuestion(service, to('topic'), problem);
  };
  const refusal = () =>
    timed(() => assert.equal(repo.tryGit(...switching).status, 1)).then(async (time) => time + (await git(['status'])));
  beside(
    'From Enter to the question',
    await inTurn(
      5,
      busy(() => timed(asking)),
      busy(refusal),
    ),
  );
  const answering = async () => {
    const { request, shown } = (await asking()).discard;
    return done(() => service.run(request, { expect: shown }));
  };
  beside(
    'From "Discard them" to the finished switch',
    await inTurn(
      5,
      busy(answering),
      busy(() => git(['switch', '-f', 'topic'])),
    ),
  );
}
