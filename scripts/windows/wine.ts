import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../support/folders';
import { execute } from '../support/processes';

// Debian's `wine` is a script that looks for the 32-bit half first.
const loader = '/usr/lib/wine/wine64';
const server = '/usr/lib/wine/wineserver64';

const unused = [
  // Wine would offer to download Mono and Gecko, and add to the desktop's menus.
  ...['mscoree', 'mshtml', 'winemenubuilder.exe'],
  // A hidden console and the seed for git's stack guard would be two thirds of the time to start git.
  ...['conhost.exe', 'rsaenh'],
];

/**
 * Debian's Wine has no preloader, so a heap at a random address can cover a page that Windows fixes, and then that
 * process does not start. This turns the randomness off, for Wine's children too.
 */
const fixedAddresses = ['--addr-no-randomize', loader];

/** A path of this machine as a program under Wine sees it. */
export function windowsPath(file: string): string {
  return `Z:${path.resolve(file).replaceAll('/', '\\')}`;
}

function environmentFor(prefix: string): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    HOME: prefix,
    LANG: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINELOADER: loader,
    WINESERVER: server,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: `${unused.join()}=`,
  };
}

/** Makes the folder that holds Wine's drive C: and registry. */
export async function createPrefix(prefix: string): Promise<void> {
  const env = environmentFor(prefix);
  await execute('setarch', [...fixedAddresses, 'winecfg', '/v', 'win10'], { env, stdio: 'ignore' });
  await execute(server, ['--wait'], { env });
}

/** Runs a Windows program, shows its output as it comes, and returns its exit code. */
export async function runInWine(
  prefix: string,
  command: string[],
  variables: Record<string, string>,
): Promise<number | null> {
  // Windows Node cannot write to a Unix pipe.
  const log = path.join(temporaryFolder('wine'), 'output');
  const output = openSync(log, 'a');
  const input = openSync(log, 'r');
  const show = (): void => {
    const chunk = Buffer.alloc(64 * 1024);
    const length = readSync(input, chunk);
    if (length === 0) return;
    process.stdout.write(chunk.subarray(0, length));
    show();
  };

  const env = { ...environmentFor(prefix), ...variables };
  const child = spawn('setarch', [...fixedAddresses, ...command], { env, stdio: ['ignore', output, output] });
  const stop = (): void => void child.kill();
  const timer = setInterval(show, 200);
  process.once('exit', stop);
  try {
    return ((await once(child, 'exit')) as [number | null])[0];
  } finally {
    process.off('exit', stop);
    clearInterval(timer);
    show();
    [input, output].forEach((file) => closeSync(file));
  }
}
