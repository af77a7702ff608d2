import { spawn, type SpawnOptions } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';

/** Runs a program to its end, and rejects unless it succeeds. Its output is shown only if it fails. */
export function execute(program: string, args: string[], options: SpawnOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => (output += text));
    }
    child.on('error', reject);
    child.on('close', (code, signal) => {
      if (code === 0) resolve(output);
      else reject(new Error(`${[program, ...args].join(' ')} ended with ${signal ?? code}.\n${output}`));
    });
  });
}

/** Only cmd.exe can run a .cmd file. The words travel in variables, because it would expand a `%` in a path. */
export function executeBatchFile(file: string, args: string[]): Promise<string> {
  // A backslash before the closing quote would escape it, as in "C:\".
  const words = [file, ...args].map((word, at) => [`SWITCHBACK_WORD_${at}`, word.replace(/\\+$/, '$&$&')] as const);
  const line = words.map(([name]) => `"%${name}%"`).join(' ');
  const env = { ...process.env, ...Object.fromEntries(words) };
  return execute('cmd.exe', ['/d', '/s', '/c', `"${line}"`], { env, windowsVerbatimArguments: true });
}

/** Runs npm's own script where it is known, because `npm.cmd` on Windows would need a shell. */
export function npm(args: string[], options: SpawnOptions & { node?: string } = {}): Promise<string> {
  const script = process.env.npm_execpath;
  return script ? execute(options.node ?? process.execPath, [script, ...args], options) : execute('npm', args, options);
}

export function findOnPath(name: string): string | undefined {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter(Boolean)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find(isExecutable);
}

export function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
