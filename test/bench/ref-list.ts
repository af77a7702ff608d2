import assert from 'node:assert/strict';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as delay } from 'node:timers/promises';
import { Service } from '../../src/checkout/service';
import { readRefDetails } from '../../src/git/ref-details';
import { listRefNames } from '../../src/git/refs';
import { RefList } from '../../src/ui/repositories/ref-list';
import { growth, median, timed, under } from './measure';
import { manyRefs } from './repositories';

/** The extension's own loading and searching, outside the editor, where the built-in Git's work would be counted too. */
async function load(total) {
  const { repo } = await Service.open(manyRefs(total).root);
  const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed / 2 ** 20);
  const runs: { time: number; heap: number; blocked: number }[] = [];
  const kept: RefList[] = [];
  for (let round = 0; round < 5; round++) {
    const before = heap();
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const time = await timed(async () => kept.push(await RefList.of(await listRefNames(repo))));
    for (const query of ['t', 'ta', 'task', 'task-', 'task-4', 'task-499', 'nothing'])
      await readRefDetails(repo, kept[round].search(query, [], 50).best);
    await delay(5);
    stalls.disable();
    assert.equal(kept[round].refs.length, total + 1);
    runs.push({ time, heap: heap() - before, blocked: stalls.max / 1e6 });
  }
  return {
    time: median(runs.map((run) => run.time)),
    heap: median(runs.map((run) => run.heap)),
    blocked: Math.max(...runs.map((run) => run.blocked)),
  };
}

export async function benchRefList() {
  const [small, large] = [await load(5000), await load(50_000)];
  under('Added heap, 50,000 refs', large.heap, 60, 'MB');
  under('Longest block while loading and searching them', large.blocked, 50, 'ms');
  growth('Loading 50,000 refs', large.time, small.time);
  growth('Heap of 50,000 refs', large.heap, small.heap, 'MB');
}
