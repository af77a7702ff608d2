import { buildDist } from './build/dist';
import { runScript } from './support/run-script';
import { runTask } from './support/task';

runTask(async (args) => {
  await buildDist();
  runScript('test/bench/main.ts', args, ['--expose-gc']);
});
