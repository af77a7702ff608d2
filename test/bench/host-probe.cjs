// Stands in for the extension's entry, and watches the extension host from then until a file named `stop` appears.
const fs = require('node:fs');
const path = require('node:path');
const { monitorEventLoopDelay } = require('node:perf_hooks');

require('node:v8').setFlagsFromString('--expose-gc');
const collect = require('node:vm').runInNewContext('gc');
const heap = () => (collect(), process.memoryUsage().heapUsed / 2 ** 20);

const before = heap();
const stalls = monitorEventLoopDelay({ resolution: 1 });
let activation = 0;

function timed(work) {
  const start = performance.now();
  const result = work();
  activation += performance.now() - start;
  return result;
}

const timer = setInterval(() => {
  if (!fs.existsSync(path.join(__dirname, 'stop'))) return;
  clearInterval(timer);
  stalls.disable();
  const result = { activation, blocked: stalls.max / 1e6, megabytes: heap() - before, start: 0 };
  // Starting a process blocks the host, whoever does it.
  for (let round = 0; round < 10; round++) {
    const start = performance.now();
    require('node:child_process').spawn('git', ['version']);
    result.start = Math.max(result.start, performance.now() - start);
  }
  fs.writeFileSync(path.join(__dirname, 'result.json'), JSON.stringify(result));
}, 100);

stalls.enable();
const extension = timed(() => require('./dist/extension.js'));
exports.activate = (context) => timed(() => extension.activate(context));
