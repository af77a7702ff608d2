import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../support/folders';
import { execute } from '../support/processes';
import { installServer } from './install';
import { writeMachineSettings, writeUserSettings, type Settings } from './profile';

export interface ServerOptions {
  /** A package to install before the start. */
  vsix?: string;
  /** The folder of a further extension. */
  unpacked?: string;
  env?: NodeJS.ProcessEnv;
  args?: string[];
  settings?: Settings;
}

export interface Server {
  /** `127.0.0.1:port` */
  authority: string;
  /** Holds the settings and the logs. */
  dataFolder: string;
  /** The address of a window, with the connection token. */
  url(query: Record<string, string>): string;
  ended: Promise<void>;
  stop(): Promise<void>;
}

const startTimeoutMs = 120_000;

/** Starts the server build of VS Code on loopback, on a free port and with a clean profile. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { node, serverMain } = await installServer();
  const profile = temporaryFolder('profile');
  const dataFolder = path.join(profile, 'data');
  writeMachineSettings(dataFolder);
  writeUserSettings(dataFolder, options.settings);

  const env = { ...(options.env ?? process.env), EXTENSIONS_GALLERY: '{}' };
  const common = [serverMain, '--accept-server-license-terms', '--server-data-dir', profile, '--telemetry-level=off'];
  // Before the package, because the server looks for unlisted folders only until it has written its list.
  if (options.unpacked) cpSync(options.unpacked, path.join(profile, 'extensions', 'unpacked'), { recursive: true });
  if (options.vsix) await execute(node, [...common, '--install-extension', options.vsix], { env });

  // In a file, because other users of the machine can read a command line.
  const token = randomUUID();
  const tokenFile = path.join(profile, 'token');
  writeFileSync(tokenFile, token, { mode: 0o600 });

  const listen = ['--host', '127.0.0.1', '--port', '0', '--connection-token-file', tokenFile];
  // Its own process group, so that one signal also reaches its extension hosts and file watchers.
  const child = spawn(node, [...common, ...listen, ...(options.args ?? [])], { env, detached: true, stdio: 'pipe' });
  const kill = (): void => killGroup(child);
  process.prependListener('exit', kill);
  const ended = new Promise<void>((resolve) => child.once('exit', () => resolve())).then(() => {
    kill();
    process.off('exit', kill);
  });

  const authority = `127.0.0.1:${await listeningPort(child)}`;
  return {
    authority,
    dataFolder,
    url: (query) =>
      `http://${authority}/?${new URLSearchParams({ ...query, tkn: token }).toString().replaceAll('+', '%20')}`,
    ended,
    stop: () => {
      child.kill('SIGKILL');
      return ended;
    },
  };
}

function listeningPort(child: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (reason: string): void => {
      clearTimeout(timer);
      reject(new Error(`The editor ${reason}.\n${output}`));
    };
    const timer = setTimeout(() => {
      child.kill('SIGKILL');
      fail('did not start in time');
    }, startTimeoutMs);
    child.once('error', (error) => fail(`could not be started: ${error.message}`));
    child.once('exit', () => fail('ended while starting'));

    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        output = (output + text).slice(-10_000);
        const port = /listening on (\d+)\s/.exec(output)?.[1];
        if (!port) return;
        clearTimeout(timer);
        resolve(port);
      });
    }
  });
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // The whole group has ended already.
  }
}
