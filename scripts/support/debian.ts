import { mkdir, readdir } from 'node:fs/promises';
import path from 'node:path';
import { removeFolder } from './folders';
import { execute, findOnPath } from './processes';

export function hasApt(): boolean {
  return process.platform === 'linux' && ['apt-get', 'dpkg-deb'].every(findOnPath);
}

/**
 * Unpacks packages into a folder, with those of their dependencies that the system lacks. Apt works on lists of its
 * own here, so this needs no root and leaves the system as it is.
 */
export async function unpackPackages(names: string[], folder: string): Promise<void> {
  const state = path.join(folder, 'apt');
  const [lists, archives] = [path.join(state, 'lists'), path.join(state, 'archives')];
  for (const place of [lists, archives]) await mkdir(path.join(place, 'partial'), { recursive: true });
  const options = [
    `Dir::State::Lists=${lists}`,
    `Dir::Cache=${state}`,
    'Debug::NoLocking=1',
    'Acquire::Languages=none',
  ];
  const apt = (...args: string[]): Promise<string> =>
    execute('apt-get', ['--quiet', '--yes', ...options.flatMap((option) => ['--option', option]), ...args]);

  await apt('update');
  await apt('install', '--download-only', '--reinstall', '--no-install-recommends', ...names);
  for (const name of await readdir(archives))
    if (name.endsWith('.deb')) await execute('dpkg-deb', ['--extract', path.join(archives, name), folder]);
  removeFolder(state);
}
