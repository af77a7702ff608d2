import { spawnSync } from 'node:child_process';
import { projectRoot } from './folders';

/** Runs a file from `test/` in a process of its own, and ends with its exit code. */
export function runScript(file: string, args: string[], nodeOptions: string[] = []): never {
  const { status } = spawnSync(process.execPath, [...nodeOptions, '--require', 'tsx/cjs', file, ...args], {
    cwd: projectRoot,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
