import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { temporaryFolder } from '../../scripts/support/folders';

export type Files = Record<string, string | Buffer | null>;

let parent;
let count = 0;

export function newFolder(name = 'repo') {
  parent ??= temporaryFolder('tests');
  const folder = path.join(parent, String(++count), name);
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

export const numbered = (length, changes = {}) =>
  Array.from({ length }, (_, at) => `${changes[at + 1] ?? `line ${at + 1}`}\n`).join('');

/** A real repository, built and inspected with bare git. */
export class TestRepository {
  env = {};

  constructor(readonly root: string) {}

  static init(...options: string[]) {
    const repo = new this(newFolder());
    repo.git('init', '--quiet', '--template=', '--initial-branch=main', ...options);
    return repo;
  }

  tryGit(...args: string[]) {
    return spawnSync('git', args, { cwd: this.root, env: { ...process.env, ...this.env }, maxBuffer: 1 << 28 });
  }

  git(...args: string[]) {
    const { status, stdout, stderr } = this.tryGit(...args);
    assert.equal(status, 0, `git ${args.join(' ')}: ${stderr}`);
    return stdout.toString().trimEnd();
  }

  feed(input: string, ...args: string[]) {
    assert.equal(spawnSync('git', args, { cwd: this.root, input }).status, 0);
  }

  /** Runs a command that is meant to stop at a conflict. */
  conflict(...args: string[]) {
    assert.notEqual(this.tryGit(...args).status, 0);
    assert.notEqual(this.git('ls-files', '--unmerged'), '');
    return this;
  }

  path(...names: string[]) {
    return path.join(this.root, ...names);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      if (content === null) fs.rmSync(this.path(name), { recursive: true });
      else {
        fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
        fs.writeFileSync(this.path(name), content);
      }
    }
    return this;
  }

  stage(files: Files) {
    this.write(files).git('--literal-pathspecs', 'add', '--force', '--', ...Object.keys(files));
    return this;
  }

  commit(files: Files = {}, subject = 'Change') {
    this.write(files).git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', `--message=${subject}`);
    return this;
  }

  /** Commits on a new branch, and comes back. */
  branchWith(name: string, files: Files, subject = `Work on ${name}`) {
    this.git('switch', '--quiet', '--create', name);
    this.commit(files, subject).git('switch', '--quiet', '-');
    return this;
  }

  /** A remote with this repository as its address, and remote-tracking refs at the given revisions. */
  remote(name: string, branches: Record<string, string>) {
    this.git('remote', 'add', name, '.');
    for (const [branch, revision] of Object.entries(branches))
      this.git('update-ref', `refs/remotes/${name}/${branch}`, revision);
    return this;
  }

  clone(...options: string[]): this {
    const folder = newFolder('clone');
    this.git('clone', '--quiet', '--template=', ...options, pathToFileURL(this.root).href, folder);
    return Reflect.construct(this.constructor, [folder]);
  }

  /** Much cheaper than building the same repository again. */
  copy(): this {
    const copy = Reflect.construct(this.constructor, [newFolder()]);
    fs.cpSync(this.root, copy.root, { recursive: true, verbatimSymlinks: true });
    copy.git('update-index', '-q', '--unmerged', '--refresh');
    return copy;
  }

  /** Past the limit for undo, without using the disk space. */
  makeHuge(name: string) {
    fs.truncateSync(this.path(name), 2.5 * 2 ** 30);
    return this;
  }

  configure(settings: Record<string, string>) {
    for (const [key, value] of Object.entries(settings)) this.git('config', key, value);
    return this;
  }

  /** The filter `x`, which must succeed, with this command for checking out. */
  filter(smudge: string) {
    return this.configure({ 'filter.x.smudge': smudge, 'filter.x.clean': 'cat', 'filter.x.required': 'true' });
  }

  hook(name: string, script: string) {
    this.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
    fs.chmodSync(this.path('.git/hooks', name), 0o755);
    return this;
  }

  /** Null for a file that is not there. */
  read(name: string) {
    return fs.existsSync(this.path(name)) ? fs.readFileSync(this.path(name), 'utf8') : null;
  }

  id(revision = 'HEAD') {
    return this.git('rev-parse', revision);
  }

  get branch() {
    return this.git('branch', '--show-current');
  }

  get status() {
    return this.git(
      '--no-optional-locks',
      '-c',
      'core.quotePath=false',
      'status',
      '--porcelain',
      '--untracked-files=all',
    );
  }

  /** Every file's mode and bytes. Names are read as Latin-1, which keeps any bytes apart. */
  files(folder = '') {
    const locate = (name) => Buffer.concat([Buffer.from(this.root), Buffer.from(`/${name}`, 'latin1')]);
    const found = {};
    for (const name of fs.readdirSync(locate(folder), 'latin1').sort()) {
      if (name === '.git') continue;
      const file = folder ? `${folder}/${name}` : name;
      const stat = fs.lstatSync(locate(file));
      if (stat.isDirectory()) Object.assign(found, this.files(file));
      else if (stat.isSymbolicLink()) found[file] = `-> ${fs.readlinkSync(locate(file))}`;
      else found[file] = `${(stat.mode & 0o777).toString(8)} ${fs.readFileSync(locate(file), 'latin1')}`;
    }
    return found;
  }

  /** Entries by path, with stages and flags. */
  index() {
    // Each entry is followed by its details, which end with its flags.
    const listing = this.tryGit('ls-files', '-z', '--stage', '-v', '--debug').stdout.toString('latin1');
    const found = {};
    for (const [, entry, name, flags] of listing.matchAll(/([^\t]+)\t([^\0]+)\0.*?flags: (\w+)\n/gs))
      found[name] = `${found[name] ?? ''}${entry}${parseInt(flags, 16) & (1 << 29) ? ' intent' : ''};`;
    return found;
  }

  /** All that an undo has to bring back. With few processes, because the tests ask thousands of times. */
  state() {
    const text = (...args) => this.tryGit(...args).stdout.toString();
    const format = '--format=%(HEAD)%(refname) %(objectname) %(upstream)';
    const refs = text('for-each-ref', format, 'refs/heads', 'refs/tags', 'refs/stash');
    const branch = /^\*([^ ]+) /m.exec(refs)?.[1];
    const stash = /^ refs\/stash .*\n/m;
    return {
      head: branch ? `${branch}\n` : text('symbolic-ref', '--quiet', 'HEAD') || text('rev-parse', 'HEAD'),
      refs: refs.replace(stash, '').replace(/(?<=^|\n)[ *]/g, ''),
      stashes: stash.test(refs) ? text('log', '--walk-reflogs', '--format=%H', 'refs/stash', '--') : '',
      index: this.index(),
      files: this.files(),
    };
  }

  /** Removes every object that no ref keeps. */
  collectGarbage() {
    this.git(
      'reflog',
      'expire',
      '--expire-unreachable=now',
      'HEAD',
      ...this.git('for-each-ref', '--format=%(refname)', 'refs/heads').split('\n'),
    );
    this.git('gc', '--quiet', '--prune=now');
  }
}
