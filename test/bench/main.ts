import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { isolateGit } from '../../scripts/support/hermetic-git';
import { runTask } from '../../scripts/support/task';
import { benchEditor } from './editor';
import { printHeader } from './measure';
import { benchRefList } from './ref-list';
import { benchFiles, benchHistory, benchLargeFile } from './service';

const GROUPS = {
  editor: benchEditor,
  refs: benchRefList,
  files: benchFiles,
  history: benchHistory,
  memory: benchLargeFile,
};

runTask(async (names) => {
  const unknown = names.find((name) => !(name in GROUPS));
  if (unknown) throw new Error(`There is no group "${unknown}". Choose from: ${Object.keys(GROUPS).join(', ')}.`);
  isolateGit();
  const git = execFileSync('git', ['version']).toString().trim();
  console.log(
    `${os.availableParallelism()} x ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()}, Node ${process.version}, ${git}\n`,
  );
  printHeader();
  for (const [name, bench] of Object.entries(GROUPS)) if (!names.length || names.includes(name)) await bench();
  process.exit(0);
});
