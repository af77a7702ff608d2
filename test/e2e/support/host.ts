import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type * as vscode from 'vscode';
import { temporaryFolder } from '../../../scripts/support/folders';
import { eventually, loadTimeoutMs, stepTimeoutMs } from './eventually';

/** What the probe has seen of all extensions. */
interface Seen {
  picker: vscode.QuickPick<vscode.QuickPickItem> | undefined;
  processes: Set<{ spawnargs: string[] }>;
  lastProcessEnd: number;
}

type Reply = { value?; error?: string };

/** Longer than a picker waits for the next key, and than it takes Enter for a reflex. */
const typingPauseMs = 270;
/** Longer than the gap between two git commands of one job. */
const processGapMs = 80;

/** The extension host of the open window, reached through the extension in `probe/`. */
export class Host {
  static readonly probe = path.join(__dirname, 'probe');
  readonly env = { SWITCHBACK_PROBE_SOCKET: path.join(temporaryFolder('probe'), 's') };
  private readonly server = createServer((socket) => this.adopt(socket)).unref();
  private readonly calls = new Map<number, (reply: Reply) => void>();
  private socket: Socket | undefined;
  private lastCall = 0;

  async listen(): Promise<void> {
    await once(this.server.listen(this.env.SWITCHBACK_PROBE_SOCKET), 'listening');
  }

  /** The probe connects when the editor has started its extensions. */
  started(): Promise<Socket> {
    return eventually(() => {
      if (!this.socket) throw new Error('The extension host has not started.');
      return this.socket;
    }, loadTimeoutMs);
  }

  /** As Playwright's `evaluate`: the function travels as text and its argument and result as JSON. */
  async evaluate<T, A>(run: (api: typeof vscode, argument: A, seen: Seen) => T, argument?: A): Promise<Awaited<T>> {
    const socket = await this.started();
    const id = ++this.lastCall;
    socket.write(`${JSON.stringify({ id, source: String(run), argument })}\n`);
    const { value, error } = await new Promise<Reply>((resolve) => {
      this.calls.set(id, resolve);
      setTimeout(resolve, stepTimeoutMs, { error: `No answer to ${String(run)}` }).unref();
    });
    if (error) throw new Error(`In the extension host: ${error}`);
    return value;
  }

  /** Runs commands in turn, each to its end. */
  execute(...ids: string[]): Promise<void> {
    return this.evaluate(async ({ commands }, all) => {
      for (const id of all) await commands.executeCommand(id);
    }, ids);
  }

  /** Messages keep their order, so after a round trip each side has heard all that the other had said. */
  async catchUp(): Promise<void> {
    await this.evaluate(async ({ commands }) => {
      // The first trip brings the window's events, and the second follows the extensions' answers to them.
      for (let trip = 0; trip < 2; trip++) await commands.executeCommand('noop');
    });
  }

  /** Timed in the host, so that it ends after the picker's own timers however busy the machine is. */
  async pauseTyping(): Promise<void> {
    await this.catchUp();
    await this.evaluate(
      (_, ms, { picker }) => picker && new Promise((resolve) => setTimeout(resolve, ms)),
      typingPauseMs,
    );
    await this.catchUp();
  }

  /** A loading picker's progress bar shows only after 800 ms, so the page cannot tell. */
  async pickerLoaded(): Promise<void> {
    await this.catchUp();
    await eventually(() =>
      this.evaluate((_api, _none, { picker }) => {
        if (picker?.busy) throw new Error(`"${picker.title}" is still loading.`);
      }),
    );
    await this.catchUp();
  }

  async gitIdle(): Promise<void> {
    await eventually(() =>
      this.evaluate((_, gap, { processes, lastProcessEnd }) => {
        const running = [...processes].map(({ spawnargs }) => spawnargs).filter(([name]) => /git$/.test(name));
        if (running.length || Date.now() - lastProcessEnd < gap)
          throw new Error(`Git is still at work: ${running.join('\n')}`);
      }, processGapMs),
    );
  }

  /** Call when the window goes, so that no later call reaches its host. */
  disconnect(): void {
    this.socket?.destroy();
    this.socket = undefined;
    for (const reply of this.calls.values()) reply({ error: 'It has ended.' });
    this.calls.clear();
  }

  close(): void {
    this.disconnect();
    this.server.close();
  }

  private adopt(socket: Socket): void {
    this.disconnect();
    this.socket = socket.on('close', () => this.socket === socket && this.disconnect());
    createInterface({ input: socket })
      .on('error', () => socket.destroy())
      .on('line', (line) => {
        const reply = JSON.parse(line);
        this.calls.get(reply.id)?.(reply);
        this.calls.delete(reply.id);
      });
  }
}
