import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from './support/folders';
import { runTask } from './support/task';
import { runMocha } from './testing/node-suite';
import type { Tally } from './testing/tally';

// Mocha loads these before the ones in .mocharc.json, so tsx has to be named again.
const e2eHooks = ['--require', 'tsx/cjs', '--require', './test/e2e/support/hooks.ts'];

const suites = {
  service: (files: string[], args: string[]): Promise<Tally> =>
    runMocha([...(files.length > 1 ? ['--parallel', '--jobs', '2'] : []), ...args, ...files]),

  // The editor's tooling is loaded on demand, so that a service test starts at once.
  editor: async (files: string[], args: string[]): Promise<Tally> => {
    const { runEditorSuite } = await import('./testing/editor-suite');
    return runEditorSuite(files, args);
  },

  e2e: (files: string[], args: string[]): Promise<Tally> =>
    runMocha([...e2eHooks, '--timeout', '180000', '--slow', '100', ...args, ...files]),
};
type Suite = keyof typeof suites;
const allSuites = Object.keys(suites) as Suite[];

runTask(async (words) => {
  const named = allSuites.find((suite) => suite === words[0]);
  const rest = named ? words.slice(1) : words;
  const files = rest.filter(isTestFile).map((file) => path.resolve(process.env.INIT_CWD ?? '.', file));
  const args = rest.filter((word) => !isTestFile(word));

  const candidates = named ? [named] : allSuites;
  const stray = files.find((file) => !candidates.some((suite) => filesOf(suite).includes(file)));
  if (stray) throw new Error(`${stray} is not a test file of: ${candidates.join(', ')}.`);

  const total: Tally = { passed: 0, failed: 0 };
  for (const suite of candidates) {
    const chosen = filesOf(suite).filter((file) => files.length === 0 || files.includes(file));
    if (files.length > 0 && chosen.length === 0) continue;
    const { passed, failed } = await runSuite(suite, chosen, args);
    total.passed += passed;
    total.failed += failed;
  }

  if (total.passed + total.failed === 0) console.error('No test ran.');
  console.log(`${total.passed} passed, ${total.failed} failed`);
  process.exit(total.failed === 0 && total.passed > 0 ? 0 : 1);
});

/** A suite that cannot run counts as one failure, and the others still run. */
async function runSuite(suite: Suite, files: string[], args: string[]): Promise<Tally> {
  console.log(`\n${suite} tests`);
  try {
    if (files.length === 0) throw new Error(`There are no tests in test/${suite}.`);
    const tally = await suites[suite](files, args);
    // A filter may rightly match nothing in one of the suites.
    if (tally.passed + tally.failed === 0 && args.length === 0) throw new Error(`No ${suite} test ran.`);
    return tally;
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    return { passed: 0, failed: 1 };
  }
}

function filesOf(suite: Suite): string[] {
  const folder = path.join(projectRoot, 'test', suite);
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return names
    .filter(isTestFile)
    .sort()
    .map((name) => path.join(folder, name));
}

function isTestFile(name: string): boolean {
  return name.endsWith('.test.ts');
}
