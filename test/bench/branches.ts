import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/folders';
import { median, timed, under } from './measure';
import { manyBranches, manyRefs } from './repositories';

const { open } = createRequire(__filename)(path.join(projectRoot, 'dist', 'checkout.js'));
const ROUNDS = 5;

/** A search starts no git and waits for nothing, so this is its time however busy the machine is. */
async function processorTime(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Each text is typed a key at a time. A key's time is its median over the rounds. */
async function benchFindRefs() {
  const service = await open(manyRefs(50_000).root);
  const texts = ['task-4711-improve', 'login export', 'tsk4711', 'serach-handlign', 'mian', 'quarterly-numbers'];
  const keys = texts.flatMap((text) => Array.from(text, (_, at) => text.slice(0, at + 1).trim()));
  const times = new Map(keys.map((key) => [key, [] as number[]]));
  assert.equal((await service.findRefs('mian'))[0].ref, 'refs/heads/main');
  for (let round = 0; round < ROUNDS; round++)
    for (const [key, values] of times) values.push(await processorTime(() => service.findRefs(key)));
  const medians = [...times.values()].map(median);
  under('`findRefs` on 50,000 refs, the median key', median(medians), 30, 'ms');
  under('`findRefs` on 50,000 refs, the slowest key', Math.max(...medians), 30, 'ms');
}

async function benchStaleBranches() {
  const service = await open(manyBranches(500).root);
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++)
    times.push(await timed(async () => assert.equal((await service.staleBranches()).length, 375)));
  under('`staleBranches` on 500 branches', median(times), 5000, 'ms');
}

export async function benchBranches() {
  await benchFindRefs();
  await benchStaleBranches();
}
