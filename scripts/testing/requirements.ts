import path from 'node:path';
import { provideBrowser } from '../editor/find-browser';
import { buildTools, isServerInstalled } from '../editor/install';
import { cachedFolder, installOnce } from '../support/cache';
import { hasApt, unpackPackages } from '../support/debian';
import { execute, findOnPath } from '../support/processes';
import { germanVariables } from './german-git';

export interface Needs {
  /** The programs that the service tests call. */
  service: boolean;
  /** The server build of VS Code, and a browser for it. */
  server: boolean;
}

interface Requirement {
  name: string;
  /** Whether it is there, after installing it into the cache if that can be done. */
  provide(): unknown;
  /** What installs it: Debian's packages, and a command on macOS. */
  debian: string;
  mac: string;
}

const appleTools = 'xcode-select --install';

const program = (name: string, debian = name, mac = appleTools): Requirement => ({
  name,
  provide: () => findOnPath(name),
  debian,
  mac,
});

const git: Requirement = {
  ...program('git', 'git', 'brew install git'),
  name: 'git 2.34 or later',
  async provide() {
    if (!findOnPath('git')) return false;
    const [, major, minor] = /(\d+)\.(\d+)/.exec(await execute('git', ['version'])) ?? [];
    return Number(major) > 2 || Number(minor) >= 34;
  },
};

const germanGit: Requirement = {
  ...program("git's German translation", 'git locales-all', 'brew install git'),
  provide: germanVariables,
};

const gitLfs: Requirement = {
  ...program('git-lfs', 'git-lfs', 'brew install git-lfs'),
  async provide() {
    if (!findOnPath('git-lfs') && hasApt()) {
      const folder = cachedFolder('git-lfs');
      await installOnce(folder, (unfinished) => {
        console.log(`Unpacking git-lfs into ${folder}. This happens once.`);
        return unpackPackages(['git-lfs'], unfinished);
      });
      process.env.PATH += path.delimiter + path.join(folder, 'usr', 'bin');
    }
    return findOnPath('git-lfs');
  },
};

const browser: Requirement = {
  name: 'a browser',
  provide: provideBrowser,
  debian: 'chromium',
  mac: 'brew install --cask google-chrome',
};

/** Installs what it can. The result names all the rest, with the commands that would install it. */
export async function provideRequirements(needs: Needs): Promise<string | undefined> {
  if (process.platform === 'win32') return checkWindows(needs);
  const wanted = [
    git,
    ...(needs.service ? [germanGit, gitLfs, program('tar')] : []),
    ...(needs.server ? [browser] : []),
    ...(needs.server && !isServerInstalled() ? buildTools.map((name) => program(name)) : []),
  ];
  const lacks = await Promise.all(wanted.map(describeLack));
  const missing = wanted.filter((_, at) => lacks[at]);
  if (missing.length === 0) return undefined;
  return report(
    lacks.filter((lack) => lack !== undefined),
    installCommands(missing),
  );
}

async function describeLack(requirement: Requirement): Promise<string | undefined> {
  try {
    return (await requirement.provide()) ? undefined : requirement.name;
  } catch (error) {
    const cause = (error as Error).message.trim().split('\n').at(-1);
    return `${requirement.name}: ${cause}`;
  }
}

function installCommands(missing: Requirement[]): string[] {
  if (process.platform === 'darwin') return [...new Set(missing.map(({ mac }) => mac))];
  const packages = [...new Set(missing.flatMap(({ debian }) => debian.split(' ')))].join(' ');
  const command = `sudo apt-get install --reinstall ${packages}`;
  return [hasApt() ? command : `${command}    # or the same with your system's package manager`];
}

async function checkWindows(needs: Needs): Promise<string | undefined> {
  if (needs.service || needs.server)
    return report(['Linux, for the service and browser tests: run them inside WSL'], ['wsl --install -d Debian']);
  const lack = await describeLack(git);
  return lack && report([lack], ['winget install Git.Git']);
}

function report(lacks: string[], commands: string[]): string {
  const indent = (line: string): string => `  ${line}`;
  return [
    'The tests need these, and cannot install them:',
    ...lacks.map(indent),
    'Install them with:',
    ...commands.map(indent),
  ].join('\n');
}
