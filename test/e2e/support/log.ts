import * as fs from 'node:fs';
import path from 'node:path';
import type { Editor } from './editor';

/** The git commands that the extension logs from now on. */
export class LoggedCommands {
  private readonly start: number;

  constructor(private readonly editor: Editor) {
    this.start = this.all().length;
  }

  since(): string[] {
    return this.all().slice(this.start);
  }

  private all(): string[] {
    const logs = path.join(this.editor.server.dataFolder, 'logs');
    const files = fs
      .readdirSync(logs, { recursive: true, encoding: 'utf8' })
      .filter((name) => path.basename(name) === 'Switchback.log');
    const [newest] = files
      .map((name) => path.join(logs, name))
      .sort((a, b) => fs.statSync(b).birthtimeMs - fs.statSync(a).birthtimeMs);
    const commands = fs.readFileSync(newest, 'utf8').match(/\] git .*/g) ?? [];
    if (!commands.length) throw new Error('The log is empty, so it would show nothing either way.');
    return commands;
  }
}
