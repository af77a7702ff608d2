import { mkdir, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { execute } from '../support/processes';

/** Installs those of the packages that are missing, through `sudo` unless this is root. */
export async function installPackages(names: string[]): Promise<void> {
  const status = await execute('dpkg-query', ['--show', '--showformat=${Package} ${db:Status-Status}\n']);
  const installed = new Set(status.split('\n'));
  const missing = names.filter((name) => !installed.has(`${name} installed`));
  if (missing.length === 0) return;

  console.log(`Installing Debian's packages ${missing.join(', ')}.`);
  const aptGet = (...args: string[]): Promise<string> => {
    const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', ...args];
    return process.getuid?.() === 0 ? execute('env', command) : execute('sudo', ['env', ...command]);
  };
  await aptGet('update');
  await aptGet('install', '--yes', '--no-install-recommends', ...missing);
}

/**
 * Unpacks a package's source below `folder`, and returns where. Few machines list source archives, so apt gets a
 * configuration of its own for the archive that the machine already uses, and `/etc/apt` stays as it is.
 */
export async function unpackSource(name: string, folder: string): Promise<string> {
  const inFolder = (file: string): string => path.join(folder, file);
  await mkdir(inFolder('lists/partial'), { recursive: true });
  await writeFile(inFolder('sources.list'), `deb-src ${await mainArchive()} main\n`);
  const options = [
    `Dir::Etc::SourceList=${inFolder('sources.list')}`,
    'Dir::Etc::SourceParts=-',
    `Dir::State::Lists=${inFolder('lists')}`,
    `Dir::Cache=${folder}`,
  ].flatMap((option) => ['--option', option]);
  await execute('apt-get', [...options, 'update']);
  await execute('apt-get', [...options, 'source', '--download-only', name], { cwd: folder });

  const description = (await readdir(folder)).find((file) => file.endsWith('.dsc'));
  if (!description) throw new Error(`apt did not download the source of ${name}.`);
  await execute('dpkg-source', ['--extract', description, name], { cwd: folder });
  return inFolder(name);
}

/** The address and suite of Debian's own archive, as in a line of `sources.list`. */
async function mainArchive(): Promise<string> {
  const find = async (): Promise<string | undefined> => {
    const format = ['--format', '$(REPO_URI) $(RELEASE)', 'Label: Debian', 'Component: main', 'Identifier: Packages'];
    const archives = await execute('apt-get', ['indextargets', ...format]);
    return archives.split('\n').find((archive) => / [a-z]+$/.test(archive));
  };
  const archive = await find();
  if (!archive) throw new Error('apt knows no Debian archive. Run "apt-get update" and try again.');
  return archive;
}
