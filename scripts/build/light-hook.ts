// The hook is loaded before each command of an agent. These stand in for two modules that are slow to load.
import type { Plugin } from 'esbuild';
import { promises } from 'node:fs';

/** simple-git logs through it. The hook must print nothing, even where the agent has `DEBUG` set. */
const SILENT_DEBUG = `
  const debug = (namespace) => Object.assign(() => {}, { namespace, extend: debug });
  module.exports = Object.assign(debug, { formatters: {} });`;

/** Brings readline and the file watchers with it, and a usual snapshot calls none of it. */
const PROMISES_AT_FIRST_USE = Object.entries(promises)
  .filter(([, value]) => typeof value === 'function')
  .map(([name]) => `export const ${name} = (...args) => require('node:fs').promises.${name}(...args);`)
  .join('\n');

function standIn(name: string, filter: RegExp, contents: string): Plugin {
  return {
    name,
    setup(build) {
      build.onResolve({ filter }, () => ({ path: name, namespace: name }));
      build.onLoad({ filter: /^/, namespace: name }, () => ({ contents }));
    },
  };
}

export const lightHook: Plugin[] = [
  standIn('silent-debug', /^debug$/, SILENT_DEBUG),
  standIn('promises-at-first-use', /^(node:)?fs\/promises$/, PROMISES_AT_FIRST_USE),
];
