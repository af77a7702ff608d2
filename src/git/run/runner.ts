import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { PassThrough, type Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type * as SimpleGit from 'simple-git';
import { decode, encode, splitFields } from '../../system/bytes';
import { isDiskFull } from '../../system/free-space';
import { configKeysIn, type Environment, environmentWith, withoutRepository } from './environment';
import { stopGit } from './stopping';
import { loadInOwnTurn, ownTurn } from '../../system/turns';

export interface CommandReport {
  folder: string;
  args: string[];
  exitCode: number | null;
  milliseconds: number;
  isBackground?: boolean;
}

export interface GitSettings {
  folder: string;
  gitPath?: string;
  env?: Environment;
  /** Passed with `-c`. */
  config?: Record<string, string>;
  /** Ends git and all that it started. The command rejects once they are gone. */
  signal?: AbortSignal;
  /** The repository's shared git directory, where a git that was ended may have left a lock. */
  commonDir?: string;
  /** Nobody asked for its commands, which are reported as such. */
  isBackground?: boolean;
  onCommand?: (report: CommandReport) => void;
  onProgress?: (percent: number) => void;
}

export interface RunOptions {
  input?: string | Buffer;
  /** Any other exit code throws. Defaults to 0 alone. */
  exitCodes?: readonly number[];
  /** Configuration keys that the command writes; simple-git blocks some by their spelling. */
  writesConfig?: string[];
}

export interface GitResult {
  exitCode: number;
  stdout: Buffer;
  stderr: string;
}

export class GitError extends Error {
  constructor(
    readonly args: string[],
    /** Null when git was killed, negative when it could not be started. */
    readonly exitCode: number | null,
    readonly stderr: string,
  ) {
    super(stderr || `git ${args[0]} ended with ${exitCode === null ? 'a signal' : `code ${exitCode}`}`);
  }

  /** The lock file's name is the same in every language. */
  get metIndexLock(): boolean {
    return this.exitCode === 128 && this.stderr.includes('index.lock');
  }
}

const LOCK_RETRY_DELAYS = [50, 100, 200, 400];
/** How long stderr may stay open after git has ended: a hook's background child can hold it for ever. */
const STDERR_GRACE = 100;
const STDERR_LIMIT = 64 * 1024;
const PROGRESS_LINE = /^.*?(\d+)% \(\d+\/\d+\).*(?:\r|\n|$)/gm;

let library: Promise<typeof SimpleGit> | undefined;

/** At first use, so that it does not add to activating the extension. From then on git starts in the next free turn. */
export function loadRunner(): Promise<typeof SimpleGit> {
  return (library ??= loadInOwnTurn(() => import('simple-git')));
}

/** simple-git shows its process only by the streams, but Node announces each new one. */
function watchNewProcesses(): { find(stdout: Readable): ChildProcess | undefined; end(): void } {
  const seen: ChildProcess[] = [];
  const note = (message: unknown): void => void seen.push((message as { process: ChildProcess }).process);
  subscribe('child_process', note);
  return {
    find: (stdout) => seen.find((child) => child.stdout === stdout),
    end: () => void unsubscribe('child_process', note),
  };
}

/** The one way to run git. */
export class Git {
  constructor(readonly settings: GitSettings) {}

  with(more: Partial<GitSettings>): Git {
    const { env, config } = this.settings;
    return new Git({ ...this.settings, ...more, env: { ...env, ...more.env }, config: { ...config, ...more.config } });
  }

  /** For a submodule or another worktree: without what ties this runner to its own repository. */
  elsewhere(folder: string): Git {
    return new Git({ ...this.settings, folder, env: withoutRepository(this.settings.env ?? {}) });
  }

  async run(args: string[], options: RunOptions = {}): Promise<GitResult> {
    for (let attempt = 0; ; attempt++) {
      const chunks: Buffer[] = [];
      try {
        const result = await this.spawn(args, options, (stdout) =>
          stdout.on('data', (data: Buffer) => chunks.push(data)),
        );
        return { ...result, stdout: Buffer.concat(chunks) };
      } catch (error) {
        const wait = LOCK_RETRY_DELAYS[attempt];
        if (wait === undefined || !this.isWorthRetrying(error)) throw error;
        await delay(wait);
      }
    }
  }

  /** Git also names the index's lock when it had no room to write it, and by then it has changed files. */
  private isWorthRetrying(error: unknown): boolean {
    const { folder, commonDir = folder } = this.settings;
    return error instanceof GitError && error.metIndexLock && !isDiskFull(commonDir, join(commonDir, 'index'));
  }

  /** The output without its last line end. */
  async text(args: string[], options?: RunOptions): Promise<string> {
    return decode((await this.run(args, options)).stdout).replace(/\n$/, '');
  }

  async lines(args: string[], options?: RunOptions): Promise<string[]> {
    const text = await this.text(args, options);
    return text ? text.split('\n') : [];
  }

  /** The NUL-separated fields of a `-z` command. */
  async fields(args: string[], options?: RunOptions): Promise<string[]> {
    return splitFields((await this.run(args, options)).stdout);
  }

  /** Git waits while the reader does, and is ended when the reader stops. */
  async *stream(args: string[], options: RunOptions = {}): AsyncGenerator<Buffer> {
    const output = new PassThrough();
    const stop = new AbortController();
    const { signal } = this.settings;
    const git = this.with({ signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal });
    const finished = git.spawn(args, options, (stdout) => stdout.pipe(output));
    finished.catch(() => output.end());
    try {
      yield* output as AsyncIterable<Buffer>;
      await finished;
    } finally {
      stop.abort();
    }
  }

  private async spawn(
    args: string[],
    { input = '', exitCodes = [0], writesConfig = [] }: RunOptions,
    consume: (stdout: Readable) => void,
  ): Promise<Omit<GitResult, 'stdout'>> {
    const { folder, gitPath, commonDir, config = {}, signal, onCommand, onProgress } = this.settings;
    const { simpleGit } = await loadRunner();
    await ownTurn();
    signal?.throwIfAborted();
    const env = environmentWith(this.settings.env);
    const started = performance.now();
    let exitCode = null as number | null;
    let errorOutput: Buffer = Buffer.alloc(0);
    let outputClosed: Promise<unknown> | undefined;
    let child: ChildProcess | undefined;
    let stopped: Promise<void> | undefined;
    const stop = (): void => void (stopped ??= child && stopGit(child, commonDir));

    const git = simpleGit({
      baseDir: folder,
      binary: gitPath ?? 'git',
      config: Object.entries(config).map(([key, value]) => `${key}=${value}`),
      completion: { onClose: true, onExit: STDERR_GRACE },
      // A buffer, even an empty one, closes stdin; an empty string would leave git waiting.
      input: () => (typeof input === 'string' ? encode(input) : input),
      errors: (error, result) => {
        exitCode = result.exitCode;
        return result.exitCode === 0 ? error : undefined;
      },
      // The environment and the git path are the user's own, and their hooks may abbreviate options.
      allowEnvironment: Object.keys(env),
      allowConfig: [...Object.keys(config), ...configKeysIn(env), ...writesConfig],
      unsafe: { allowUnsafeCustomBinary: true, allowAbbreviatedOptions: true, allowUnsafeConfigEnvCount: true },
    });
    const newProcesses = watchNewProcesses();
    git.env(env).outputHandler((_, out, err) => {
      const [stdout, stderr] = [out as Socket, err as Socket];
      child = newProcesses.find(stdout);
      newProcesses.end();
      // Taken over from simple-git, which would hold all output in memory and decode it as UTF-8.
      stdout.removeAllListeners('data');
      stderr.removeAllListeners('data');
      outputClosed = once(stdout, 'close').catch(() => undefined);
      consume(stdout);
      stderr.on('data', (data: Buffer) => {
        errorOutput = Buffer.concat([errorOutput, data]).subarray(-STDERR_LIMIT);
        const percent = [...data.toString().matchAll(PROGRESS_LINE)].at(-1)?.[1];
        if (percent) onProgress?.(Number(percent));
      });
      stdout.once('close', () => stderr.unref());
      // simple-git holds back the result of a silent command for 50 ms unless it has seen some output.
      queueMicrotask(() => stderr.emit('data', Buffer.alloc(0)));
      if (signal?.aborted) queueMicrotask(stop);
    });

    signal?.addEventListener('abort', stop);
    try {
      await git.raw(args);
      await outputClosed;
    } finally {
      newProcesses.end();
      signal?.removeEventListener('abort', stop);
      await stopped;
      const { isBackground } = this.settings;
      onCommand?.({
        folder,
        args,
        exitCode,
        milliseconds: performance.now() - started,
        ...(isBackground && { isBackground }),
      });
    }
    signal?.throwIfAborted();
    const stderr = errorOutput.toString().replace(PROGRESS_LINE, '').trim();
    if (exitCode === null || !exitCodes.includes(exitCode)) throw new GitError(args, exitCode, stderr);
    return { exitCode, stderr };
  }
}
