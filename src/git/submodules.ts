import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { Config } from './config';
import { Disk } from './disk';
import { branchName, type Head, moveHead, readHead } from './head';
import { matchWithTree } from './pathspecs';
import { findRepository, type Repository } from './repository';

/** Undefined when the submodule is not checked out. */
export async function openSubmodule(repo: Repository, path: string): Promise<Repository | undefined> {
  if (!new Disk(repo.root).stat(`${path}/.git`)) return undefined;
  return findRepository(repo.git.elsewhere(join(repo.root, path)), repo.version);
}

/** The git directory of a submodule that was cloned earlier and is still switched on, going by `.gitmodules` in `tree`. */
export async function storedGitDir(
  repo: Repository,
  config: Config,
  tree: string,
  path: string,
): Promise<string | undefined> {
  const modules = new Config(
    await repo.git.fields(['config', '-z', '--list', `--blob=${tree}:.gitmodules`], { exitCodes: [0, 1, 128] }),
  );
  const name = modules.subsections('submodule', 'path').find((name) => modules.get(`submodule.${name}.path`) === path);
  if (!name || name.split(/[\\/]/).includes('..')) return undefined;
  const placed = config.flag('extensions.submodulepathconfig') && config.get(`submodule.${name}.gitdir`);
  const gitDir = placed ? resolve(repo.root, placed) : join(repo.gitDir, 'modules', name);
  const patterns = config.all('submodule.active');
  const active = config.flag(
    `submodule.${name}.active`,
    patterns.length
      ? (await matchWithTree(repo, tree, ...patterns)).includes(path)
      : config.get(`submodule.${name}.url`) !== undefined,
  );
  return active && existsSync(join(gitDir, 'HEAD')) ? gitDir : undefined;
}

/** Git refuses if a file of the user's is in the way. */
export async function switchSubmodule({ git }: Repository, { ref, commit }: Head): Promise<void> {
  const target = ref ? ['--no-guess', '--', branchName(ref)] : ['--detach', commit ?? 'HEAD'];
  await git.run(['switch', '--quiet', '--no-recurse-submodules', '--no-overwrite-ignore', ...target]);
}

/** Checks a stored submodule out into its empty folder. */
export async function populateSubmodule(repo: Repository, path: string, gitDir: string, head: Head): Promise<void> {
  const folder = join(repo.root, path);
  const between = (from: string, to: string): string => relative(from, to).replaceAll(sep, '/');
  await mkdir(folder, { recursive: true });
  await repo.git.run(['config', '--file', join(gitDir, 'config'), 'core.worktree', between(gitDir, folder)], {
    writesConfig: ['core.worktree'],
  });
  await writeFile(join(folder, '.git'), `gitdir: ${between(folder, gitDir)}\n`, { flag: 'wx' });
  const submodule = (await openSubmodule(repo, path)) as Repository;
  await moveHead(submodule, await readHead(submodule), head);
  await submodule.git.run(['read-tree', '--no-recurse-submodules', 'HEAD']);
  await submodule.git.run(['checkout-index', '--all', '--index']);
}

/** Whether the submodule's history lives outside its folder, so that the folder can go. */
export async function isAbsorbed({ root, gitDir }: Repository): Promise<boolean> {
  const link = await readFile(join(root, '.git'), 'utf8').catch(() => '');
  return link.startsWith('gitdir:') && !resolve(gitDir).startsWith(root + sep);
}

/** Empties a submodule's folder. The caller has made sure that it holds only committed files. */
export async function depopulateSubmodule(submodule: Repository, keepFolder: boolean): Promise<void> {
  await submodule.git.run(['config', '--local', '--unset', 'core.worktree'], {
    exitCodes: [0, 5],
    writesConfig: ['core.worktree'],
  });
  await rm(submodule.root, { recursive: true });
  if (keepFolder) await mkdir(submodule.root);
}
