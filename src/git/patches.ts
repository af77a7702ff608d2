import { coveringPathspecs } from './paths';
import type { Repository } from './repository';

export interface PatchRange {
  /** Absent for today's files. */
  from?: string;
  /** Absent for the index. */
  tree?: string;
  paths: string[];
}

/** A patch for reading, cut off soon after `most` bytes. */
export async function readPatch({ git }: Repository, { from, tree, paths }: PatchRange, most: number): Promise<Buffer> {
  const options = ['--patch', '--no-prefix', '--no-color', '--no-ext-diff', '--no-textconv'];
  const command = !tree
    ? ['diff-files', '-R', ...options]
    : from
      ? ['diff-tree', ...options, from, tree]
      : ['diff-index', '-R', ...options, tree];
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of git
    .with({ config: { 'core.quotePath': 'false' } })
    .stream([...command, '--', ...coveringPathspecs(paths)])) {
    chunks.push(chunk);
    if ((size += chunk.length) > most) break;
  }
  return Buffer.concat(chunks);
}
