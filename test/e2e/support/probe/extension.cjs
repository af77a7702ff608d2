// An extension beside Switchback that runs what `../host.ts` sends it. It only watches Switchback, and replaces nothing.
const { subscribe } = require('node:diagnostics_channel');
const { connect } = require('node:net');
const { createInterface } = require('node:readline');
const vscode = require('vscode');

const seen = { picker: undefined, processes: new Set(), lastProcessEnd: 0 };

/** All extensions' quick picks are of one class, and the API has no way to ask for the open one. */
function watchPickers() {
  const sample = vscode.window.createQuickPick();
  const prototype = Object.getPrototypeOf(sample);
  const { show } = prototype;
  sample.dispose();
  prototype.show = function () {
    seen.picker = this;
    const hidden = this.onDidHide(() => {
      hidden.dispose();
      if (seen.picker === this) seen.picker = undefined;
    });
    return show.call(this);
  };
}

function watchProcesses() {
  subscribe('child_process', ({ process: child }) => {
    seen.processes.add(child);
    const forget = () => {
      seen.processes.delete(child);
      seen.lastProcessEnd = Date.now();
    };
    // One that could not start only closes, and one whose child keeps its output only exits.
    child.once('exit', forget).once('close', forget);
  });
}

async function answer({ id, source, argument }) {
  try {
    // tsx wraps named functions in `__name`.
    const run = new Function('__name', `return ${source}`)((named) => named);
    return JSON.stringify({ id, value: await run(vscode, argument, seen) });
  } catch (error) {
    return JSON.stringify({ id, error: String(error?.stack ?? error) });
  }
}

exports.activate = () => {
  watchPickers();
  watchProcesses();
  const socket = connect(process.env.SWITCHBACK_PROBE_SOCKET).unref();
  createInterface({ input: socket })
    .on('error', () => socket.destroy())
    .on('line', async (line) => socket.write(`${await answer(JSON.parse(line))}\n`));
};
