import { coveringPathspecs } from './paths';
import type { Repository } from './repository';

export interface PatchRange {
  /** Absent for today's files. */
  from?: string;
  /** Absent for the index. */
  tree?: string;
  paths: string[];
  /** A commit all of whose files are shown as new too, such as a stash's untracked ones. */
  added?: string;
}

/** A patch for reading, cut off soon after `most` bytes. */
export async function readPatch(
  { git, emptyTree }: Repository,
  { from, tree, paths, added }: PatchRange,
  most: number,
): Promise<Buffer> {
  const options = ['--patch', '--no-prefix', '--no-color', '--no-ext-diff', '--no-textconv'];
  const command = !tree
    ? ['diff-files', '-R', ...options]
    : from
      ? ['diff-tree', ...options, from, tree]
      : ['diff-index', '-R', ...options, tree];
  const chunks: Buffer[] = [];
  let size = 0;
  const unquoted = git.with({ config: { 'core.quotePath': 'false' } });
  for (const args of added ? [command, ['diff-tree', ...options, emptyTree, added]] : [command]) {
    for await (const chunk of unquoted.stream([...args, '--', ...coveringPathspecs(paths)])) {
      chunks.push(chunk);
      if ((size += chunk.length) > most) return Buffer.concat(chunks);
    }
  }
  return Buffer.concat(chunks);
}
