import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hermeticEnvironment } from '../support/hermetic-git';

const hourMs = 60 * 60 * 1000;

/** A new repository whose commits are spread over the last weeks, so that their ages look real. */
export class DemoRepository {
  private readonly env = hermeticEnvironment();
  private ageMs = 60 * 24 * hourMs;

  constructor(private readonly folder: string) {
    this.git('init');
    this.git('config', 'user.name', 'Demo');
    this.git('config', 'user.email', 'demo@example.com');
    this.git('config', 'commit.gpgSign', 'false');
  }

  git(...args: string[]): void {
    const date = `${Math.floor((Date.now() - this.ageMs) / 1000)} +0000`;
    const env = { ...this.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    execFileSync('git', args, { cwd: this.folder, env, stdio: 'pipe' });
  }

  write(files: Record<string, string>): void {
    for (const [name, text] of Object.entries(files)) {
      const file = path.join(this.folder, name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }

  commit(subject: string, files: Record<string, string> = {}): void {
    this.ageMs *= 0.7;
    this.write(files);
    this.git('add', '--all');
    this.git('commit', '--message', subject);
  }

  onNewBranch(name: string, start: string, work: () => void): void {
    this.git('switch', '--create', name, start);
    work();
    this.git('switch', 'main');
  }
}
