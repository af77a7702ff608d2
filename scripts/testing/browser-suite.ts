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
  return runMocha([...hooks, ...parallel, '--timeout', '240000', '--slow', '10000', ...args, ...files]);
}
