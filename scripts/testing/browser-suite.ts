import { readFileSync } from 'node:fs';
import { packageExtension } from '../build/vsix';
import { installServer } from '../editor/install';
import { inParallel, runMocha } from './node-suite';
import type { Tally } from './tally';

// Mocha loads these before the ones in .mocharc.json, so tsx has to be named again.
const hooks = ['--require', 'tsx/cjs', '--require', './test/e2e/support/hooks.ts'];
/** Each has an editor and a browser of its own, and keeps more than one core busy. */
const processes = 2;

export async function runBrowserSuite(files: string[], args: string[]): Promise<Tally> {
  await installServer();
  process.env.SWITCHBACK_VSIX ??= await packageExtension();
  // A second editor takes as long to start as a short file takes to run.
  const parallel = inParallel(files.length > 2 ? processes : 1);
  return runMocha([...hooks, ...parallel, '--timeout', '600000', '--slow', '10000', ...args, ...inOrder(files)]);
}

/** A window of a test's own replaces the shared one, so those files go first and the shared one is loaded only once. */
function inOrder(files: string[]): string[] {
  const first = files.filter((file) => readFileSync(file, 'utf8').includes('openOwnWindow'));
  return [...new Set([...first, ...files])];
}
