import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import path from 'node:path';
import { open } from '../../../src/checkout';
import { Checkout } from '../../support/checkout';
import { newFolder } from '../../support/repository';

export { codes, create, restore, to } from '../../support/checkout';

export const crlf = (text: string) => text.replaceAll('\n', '\r\n');

export const programPath = (name: string) =>
  process.env
    .PATH!.split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .find((file) => fs.existsSync(file))!;

const holders = new Set<() => Promise<unknown>>();
export const releaseAll = () => Promise.all([...holders].map((release) => release()));

/** Starting git is slow under Wine, so this starts it as seldom as it can. */
export class WindowsCheckout extends Checkout {
  private opened;

  /**
   * A new repository whose branches have these files, each on top of the first. That one is checked out. Names go
   * straight into the commits, so they can be ones that Windows could not write.
   */
  static with(branches: Record<string, Record<string, string | null>>, folder = newFolder()) {
    const repo = new this(folder);
    const [first] = Object.keys(branches);
    repo.git('init', '--quiet', '--template=', `--initial-branch=${first}`);
    const commits = Object.entries(branches).flatMap(([branch, files]) => [
      `commit refs/heads/${branch}\ncommitter Test <test@example.com> 1700000000 +0000\ndata 5\nWork\n`,
      branch === first ? '' : `from refs/heads/${first}\n`,
      ...Object.entries(files).map(([name, text]) =>
        text === null ? `D ${name}\n` : `M 100644 inline ${name}\ndata ${Buffer.byteLength(text)}\n${text}\n`,
      ),
    ]);
    repo.feed(
      commits.join(''),
      '-c',
      'core.ignoreCase=false',
      '-c',
      'core.protectNTFS=false',
      'fast-import',
      '--quiet',
    );
    repo.git('read-tree', '-u', '--reset', 'HEAD');
    return repo;
  }

  /** Opened once, with a small drive letter as the editor spells it. */
  override service() {
    return (this.opened ??= open(
      this.root.replace(/^\w:/, (drive) => drive.toLowerCase()),
      this.options,
    ));
  }

  override configure(settings: Record<string, string>) {
    for (const [key, value] of Object.entries(settings)) {
      const [, section, subsection, name] = /^(\w+)\.(?:(.*)\.)?(\w+)$/.exec(key)!;
      fs.appendFileSync(
        this.path('.git/config'),
        `[${section}${subsection ? ` "${subsection}"` : ''}]\n${name} = ${value}\n`,
      );
    }
    return this;
  }

  override state() {
    const text = (...args) => this.tryGit(...args).stdout.toString();
    return {
      head: this.read('.git/HEAD'),
      refs: text('for-each-ref', '--format=%(refname) %(objectname) %(upstream)', 'refs/heads', 'refs/stash'),
      index: text('ls-files', '--stage', '-v'),
      files: this.files(),
    };
  }

  /** Another program uses a file or folder, until the returned function is called or the test ends. */
  async hold(name: string, as: 'viewer' | 'exclusive' | 'scanner' | 'terminal' = 'viewer') {
    const holder = spawn('hold.exe', [as, path.resolve(this.root, name)], { stdio: ['pipe', 'pipe', 'ignore'] });
    const ended = once(holder, 'exit');
    assert.ok(await Promise.race([once(holder.stdout, 'data'), ended.then(() => false)]), `${name} cannot be held`);
    const release = () => (holders.delete(release), holder.stdin.end(), ended);
    holders.add(release);
    return release;
  }
}

/** On main. Topic changed `f`, and not `same`. */
export const forked = () => WindowsCheckout.with({ main: { f: 'main\n', same: 'same\n' }, topic: { f: 'topic\n' } });

/** The index records a later commit than `sub` is at, in which `s` has changed. */
export function withSubmodule() {
  const repo = WindowsCheckout.with({ main: { '.gitmodules': '[submodule "sub"]\npath = sub\nurl = ./sub\n' } });
  fs.mkdirSync(repo.path('sub'));
  const library = WindowsCheckout.with({ main: { s: 'one\n' }, next: { s: 'two\n' } }, repo.path('sub'));
  // `git submodule` is a shell script that passes its arguments on to this helper, and there is no shell here.
  repo.configure({ 'submodule.sub.url': './sub', 'alias.submodule': 'submodule--helper' });
  repo.git('update-index', '--add', '--cacheinfo', `160000,${library.id('next')},sub`);
  return { repo, library };
}
