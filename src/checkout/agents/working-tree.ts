// How the hook gets from a path to a repository. It does so before each command, where every start of git counts, so
// it reads git's pointers itself, and asks git again only after an hour or a change in its configuration.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { objectFormatOf } from '../../git/history/blob-ids';
import { Config, listConfig } from '../../git/run/config';
import { type ConfigSources, readSources } from '../../git/run/config-sources';
import { configured, type Places, type Repository, repositoryAt } from '../../git/run/repository';
import { Git } from '../../git/run/runner';
import { readStateFile } from '../../git/run/state-files';
import { type TreeSettings, treeSettingsOf } from '../../git/worktree/tree-settings';
import { openRepository } from '../opening';
import { hasHookFailed } from '../snapshots/place';
import { keepConfirmed, readConfirmed } from './confirmed';

export interface OpenTree {
  repo: Repository;
  treeSettings: TreeSettings;
}

/** Without git, so that it costs nothing outside a repository, and a git that fails can be reported. */
export function findWorkingTree(place: string): Places | undefined {
  for (let root = place; ; root = dirname(root)) {
    try {
      const marker = join(root, '.git');
      const gitDir = statSync(marker).isFile()
        ? resolve(root, readFileSync(marker, 'utf8').replace(/^gitdir: |\r?\n$/g, ''))
        : marker;
      statSync(join(gitDir, 'HEAD'));
      return { root, gitDir, commonDir: resolve(gitDir, readStateFile(gitDir, 'commondir') ?? '') };
    } catch {
      if (dirname(root) === root) return undefined;
    }
  }
}

/** Differs when the tree has moved, another git may be found, or any setting may have changed, even `core.worktree`. */
function stampOf({ root, gitDir, commonDir }: Places, { content }: ConfigSources): string {
  return createHash('sha1')
    .update(JSON.stringify([root, gitDir, commonDir, content]))
    .digest('hex');
}

function recall(tree: Places): OpenTree | undefined {
  const known = hasHookFailed(tree) ? undefined : readConfirmed(tree.root);
  if (!known) return undefined;
  const repo = repositoryAt(new Git({ folder: tree.root }), tree, known.objectFormat, known.gitVersion);
  const isCurrent = known.stamp === stampOf(tree, readSources(repo, known.configFiles));
  return isCurrent ? { repo, treeSettings: known.treeSettings } : undefined;
}

async function askGit(tree: Places): Promise<OpenTree> {
  const repo = await openRepository(tree.root, {});
  // A first listing can name files that were not looked at before it. The second then vouches for them too.
  await listConfig(repo);
  const listing = await listConfig(repo);
  const treeSettings = treeSettingsOf(new Config(listing.fields));
  await keepConfirmed(tree.root, {
    // Of the places that git names, so that it is asked again wherever the pointers say otherwise.
    stamp: stampOf(repo, listing),
    gitVersion: repo.version,
    objectFormat: objectFormatOf(repo.emptyBlob),
    configFiles: listing.files,
    treeSettings,
  });
  return { repo, treeSettings };
}

/** Rejects with a `Refusal`. */
export async function openWorkingTree(tree: Places): Promise<OpenTree> {
  const { repo, treeSettings } = recall(tree) ?? (await askGit(tree));
  // The hook runs outside the agent's sandbox, so git must not start a program that the agent may have named.
  const withoutMonitor = configured(repo, { config: { 'core.fsmonitor': '' } });
  return { repo: treeSettings.hasMonitorProgram ? withoutMonitor : repo, treeSettings };
}
