import { build } from 'esbuild';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { forNode } from '../build/bundles';
import { stageExtension } from '../build/vsix';
import { projectRoot, temporaryFolder } from '../support/folders';
import { hermeticEnvironment } from '../support/hermetic-git';
import { execute } from '../support/processes';
import { chosenLauncher } from './launcher-choice';
import { launchDesktop, launchServer } from './launchers';
import { readTally, type Tally } from './tally';

/** What `test/editor/index.ts` finds in the variable SWITCHBACK_TEST_RUN, as JSON. */
export interface EditorRun {
  files: string[];
  options: { grep?: string; fgrep?: string; invert?: boolean; bail?: boolean; timeout?: string; color: boolean };
  logFile: string;
  tallyFile: string;
}

/** Runs mocha inside a real extension host. */
export async function runEditorSuite(files: string[], args: string[]): Promise<Tally> {
  const launcher = chosenLauncher() === 'server' ? launchServer : launchDesktop;

  // The tests lie inside the extension, to share its `vscode` object, and below the project, to find mocha.
  const extension = temporaryFolder('editor', path.join(projectRoot, 'out'));
  const tests = path.join(extension, 'tests');
  const run: EditorRun = {
    files: files.map((file) => path.join(tests, path.relative(sources, file).replace(/\.ts$/, '.js'))),
    options: { ...mochaOptions(args), color: process.stdout.isTTY },
    logFile: path.join(extension, 'mocha.log'),
    tallyFile: path.join(extension, 'tally.json'),
  };
  await stageExtension(extension);
  await bundleTests(files, tests);

  const env = { ...hermeticEnvironment(), SWITCHBACK_TEST_RUN: JSON.stringify(run) };
  const folder = await createRepository(env);
  const stopPrinting = printAsItGrows(run.logFile);
  try {
    await launcher({ extension, entry: path.join(tests, 'index.js'), folder, env, tallyFile: run.tallyFile });
  } finally {
    stopPrinting();
  }
  return readTally(run.tallyFile);
}

const sources = path.join(projectRoot, 'test', 'editor');

function mochaOptions(args: string[]): Omit<EditorRun['options'], 'color'> {
  return parseArgs({
    args,
    options: {
      grep: { type: 'string', short: 'g' },
      fgrep: { type: 'string', short: 'f' },
      invert: { type: 'boolean', short: 'i' },
      bail: { type: 'boolean', short: 'b' },
      timeout: { type: 'string', short: 't' },
    },
  }).values;
}

async function bundleTests(files: string[], outdir: string): Promise<void> {
  const entryPoints = [path.join(sources, 'index.ts'), ...files];
  await build({ ...forNode, entryPoints, outdir, outbase: sources, external: ['vscode', 'mocha'] });
}

async function createRepository(env: NodeJS.ProcessEnv): Promise<string> {
  const cwd = temporaryFolder('workspace');
  writeFileSync(path.join(cwd, 'README.md'), '# Test\n');
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) await execute('git', args, { cwd, env });
  return cwd;
}

function printAsItGrows(file: string): () => void {
  appendFileSync(file, '');
  let printed = 0;
  const print = (): void => {
    const bytes = readFileSync(file);
    process.stdout.write(bytes.subarray(printed));
    printed = bytes.length;
  };
  const timer = setInterval(print, 200);
  return () => {
    clearInterval(timer);
    print();
  };
}
