import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { is } from 'valibot';
import { hash } from '../../git/history/blob-ids';
import { encode } from '../../system/bytes';
import { errorCode } from '../../system/disk';
import { spaceAt } from '../../system/free-space';
import { patiently } from '../../system/open-files';
import { problems, refuse } from '../problems';
import type { Digest } from '../store/file-state';
import { namesIn, OWNER_ONLY_FILE, OWNER_ONLY_FOLDER } from '../store/folders';
import { acquireLock, queued } from '../store/lock';
import type { Unreadable } from '../store/schemas';
import type { KeptFile } from './moment';
import { FORMAT_VERSION, momentId, parseRecord, type Records } from './records';

/** Thousands of small files are much quicker with synchronous calls. */
export const SMALL = 256 * 1024;
/** A disk is nearly full with less than the smaller of these free. */
const RESERVE = { bytes: 2 ** 30, share: 0.05 };
const BLOCK = 4096;

export const FOLDERS = { moment: 'list', mark: 'losses' };
type Kind = keyof Records | 'moment' | 'ignored';

/** What a file of this length takes of the disk. */
export function onDisk(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}

/** The files of the snapshots. Each appears whole or not at all, so reading needs no lock. */
export class Store {
  /** Bytes written through this object. */
  written = 0;
  private room = Infinity;

  constructor(readonly folder: string) {}

  names(...below: string[]): string[] {
    return namesIn(join(this.folder, ...below));
  }

  /** Runs a task that writes, while other windows wait. Operations have a lock of their own. */
  locked<T>(task: () => Promise<T>, { needsRoom = false } = {}): Promise<T> {
    return queued(this.folder, async () => {
      const gitDir = this.checkRepository();
      if (needsRoom) this.checkRoom(gitDir);
      const { snapshotsBusy: busy, cannotSnapshot: failed } = problems;
      const release = await acquireLock(join(this.folder, 'writers'), { busy, failed });
      try {
        return await task();
      } finally {
        this.room = Infinity;
        release();
      }
    });
  }

  /** Throws if the git directory is gone, because writing would bring it back. */
  checkRepository(): string {
    const gitDir = dirname(dirname(this.folder));
    statSync(join(gitDir, 'HEAD'));
    return gitDir;
  }

  /** Oldest first. */
  ids(kind: keyof typeof FOLDERS): string[] {
    return this.names(FOLDERS[kind])
      .map((name) => name.replace(/\.json$/, ''))
      .filter((id) => is(momentId, id))
      .sort((a, b) => parseInt(a) - parseInt(b));
  }

  /** The random part keeps an id from naming another moment after the store was cleared. */
  nextId(): string {
    const number = parseInt(this.ids('moment').at(-1) ?? '0') + 1;
    return `${String(number).padStart(6, '0')}-${randomBytes(4).toString('hex')}`;
  }

  locate(kind: Kind, id?: string): string {
    return kind === 'moment' || kind === 'mark'
      ? join(this.folder, FOLDERS[kind], `${id}.json`)
      : join(this.folder, `${kind}.json`);
  }

  text(kind: Kind, id?: string): string | undefined {
    try {
      return id === undefined || is(momentId, id) ? readFileSync(this.locate(kind, id), 'utf8') : undefined;
    } catch (error) {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
      throw error;
    }
  }

  inspect<K extends keyof Records>(kind: K, id?: string): Records[K] | Unreadable | 'missing' {
    const text = this.text(kind, id);
    return text === undefined ? 'missing' : parseRecord(kind, text);
  }

  read<K extends keyof Records>(kind: K, id?: string): Records[K] | undefined {
    const record = this.inspect(kind, id);
    return typeof record === 'string' ? undefined : record;
  }

  write<K extends keyof Records>(kind: K, record: Records[K], id?: string): Promise<void> {
    return this.writeText(kind, `${JSON.stringify({ version: FORMAT_VERSION, ...record })}\n`, id);
  }

  /** Writes nothing if the file has this text already. */
  async writeText(kind: Kind, text: string, id?: string): Promise<void> {
    if (this.text(kind, id) !== text) await this.put(this.locate(kind, id), Buffer.from(text));
  }

  remove(kind: Kind, id?: string): void {
    rmSync(this.locate(kind, id), { force: true });
  }

  objectFile(sha256: string): string {
    return join(this.folder, 'objects', sha256);
  }

  hasObject({ sha256, size }: Digest): boolean {
    return statSync(this.objectFile(sha256), { throwIfNoEntry: false })?.size === size;
  }

  /** Undefined if the copy is gone or damaged. */
  async readObject({ sha256, size }: Digest): Promise<Buffer | undefined> {
    const file = this.objectFile(sha256);
    try {
      const bytes = size <= SMALL ? readFileSync(file) : await readFile(file);
      return (await hash('sha256', bytes)) === sha256 ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  /** A file's bytes, or a link's target. */
  async readKept(file: KeptFile): Promise<Buffer | undefined> {
    return file.kind === 'link' ? encode(file.target) : file.kind === 'file' ? this.readObject(file) : undefined;
  }

  /** A copy that is there already is checked, so that a damaged one does not spoil later snapshots. */
  async writeObject(content: Digest, bytes: Buffer): Promise<void> {
    const file = this.objectFile(content.sha256);
    if (!this.hasObject(content) || !bytes.equals(await readFile(file))) await this.put(file, bytes);
  }

  /** Until `endWriting`, the next process can tell that this one may have left copies that no record names. */
  beginWriting(): void {
    mkdirSync(join(this.folder, 'drafts'), { recursive: true, mode: OWNER_ONLY_FOLDER });
    writeFileSync(join(this.folder, 'drafts', 'unfinished'), '', { mode: OWNER_ONLY_FILE });
  }

  endWriting(): void {
    rmSync(join(this.folder, 'drafts', 'unfinished'), { force: true });
  }

  /** Comes before any writing, which then draws on the room that it found. */
  private checkRoom(gitDir: string): void {
    const disk = spaceAt(gitDir);
    const room = disk ? disk.free - Math.min(RESERVE.bytes, disk.total * RESERVE.share) : Infinity;
    if (room <= 0) refuse(problems.diskNearlyFull(this.folder));
    this.room = room;
  }

  private async put(file: string, bytes: Buffer): Promise<void> {
    const size = onDisk(bytes.length);
    if (size >= this.room) refuse(problems.diskNearlyFull(this.folder));
    this.room -= size;
    this.written += size;
    // Beside its place, where a write that takes no lock is not swept away.
    const draft = join(dirname(file) === this.folder ? this.folder : join(this.folder, 'drafts'), draftName());
    for (const folder of [dirname(draft), dirname(file)])
      mkdirSync(folder, { recursive: true, mode: OWNER_ONLY_FOLDER });
    try {
      if (bytes.length <= SMALL) writeFileSync(draft, bytes, { mode: OWNER_ONLY_FILE });
      else await writeFile(draft, bytes, { mode: OWNER_ONLY_FILE });
      await patiently(() => renameSync(draft, file));
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  }
}

export const draftName = (): string => `${randomBytes(8).toString('hex')}.draft`;
