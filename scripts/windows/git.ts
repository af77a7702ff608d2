import { copyFile, readFile, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { temporaryFolder } from '../support/folders';
import { execute } from '../support/processes';
import { installPackages, unpackSource } from './debian';

export const gitRecipe = [__filename, path.join(__dirname, 'git.mak')];

/** What `uname` says in the shell that Git for Windows is built in. */
const target = ['uname_S=MINGW', 'uname_R=3.0', 'uname_M=x86_64', 'uname_O=Msys', 'MSYSTEM=MINGW64'];

/** Cross-compiles Debian's git into `program`. */
export async function buildGit(program: string): Promise<void> {
  await installPackages(['dpkg-dev', 'libz-mingw-w64-dev', 'make']);
  const source = await unpackSource('git', temporaryFolder('git-source'));
  await copyFile(path.join(__dirname, 'git.mak'), path.join(source, 'config.mak'));
  await forwardHeaders(source);
  await reportRealFolder(source);
  await execute('make', [`--jobs=${os.availableParallelism()}`, ...target, 'git.exe'], { cwd: source });
  await copyFile(path.join(source, 'git.exe'), program);
}

/** Git spells these with capitals, which matters on this disk. */
async function forwardHeaders(source: string): Promise<void> {
  for (const name of ['NTSecAPI.h', 'Psapi.h', 'tlHelp32.h']) {
    await writeFile(path.join(source, 'compat', name), `#include <${name.toLowerCase()}>\n`);
  }
}

/** Git for Windows reports the current folder as the disk spells it. Git 2.39 does so only as a fallback. */
async function reportRealFolder(source: string): Promise<void> {
  const file = path.join(source, 'compat', 'mingw.c');
  const text = await readFile(file, 'utf8');
  await writeFile(file, text.replace('if (!ret && GetLastError() == ERROR_ACCESS_DENIED) {', '{'));
}
