import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { Disk } from '../../git/disk';
import { atStage, type Index, isConflict, readIndex } from '../../git/index-entries';
import { type Difference, diffLines, type Span } from '../../git/line-diff';
import { objectSizes, readBlob } from '../../git/objects';
import type { Repository } from '../../git/repository';
import { isRegularFile, readTree, type TreeEntry } from '../../git/trees';
import { formerVersions, resolveSource, type Source } from '../operations/source';
import { problems, refuse } from '../problems';
import { repositoryPaths } from '../request-paths';
import type { Hunk, HunkQuery } from '../types';
import { splitLines } from './hunk-math';

const LARGEST_HUNK_FILE = 32 * 1024 * 1024;

export interface Comparison {
  current: Buffer[];
  source: Buffer[];
  differences: Difference[];
}

export interface HunkComparison {
  path: string;
  source: Source;
  version: TreeEntry;
  index: Index;
  /** The file against what a checkout of the source would write. */
  file?: Comparison;
  /** The staged version against the source as git stores it. */
  staged?: Comparison;
  /** Those of the file, or of the staged version when only the index is restored. */
  hunks: Hunk[];
}

function isText(content: Buffer): boolean {
  const hasUtf16Mark = content.length > 1 && [0xfffe, 0xfeff].includes(content.readUInt16BE(0));
  return content.length <= LARGEST_HUNK_FILE && !hasUtf16Mark && !content.includes(0);
}

export async function compareForHunks(repo: Repository, query: HunkQuery): Promise<HunkComparison> {
  const [path = ''] = repositoryPaths(repo, [query.path]);
  const { to = 'worktree' } = query;
  const source = await resolveSource(repo, query.source, to);
  const index = await readIndex(repo, [path]);
  if (isConflict(index.get(path)) && (!source.tree || to !== 'worktree')) refuse(problems.unmerged([path]));
  const entry = atStage(index.get(path), 0);
  const version = !source.tree
    ? entry
    : ((await readTree(repo, source.tree, [path])).get(path) ??
      (query.followRenames ? (await formerVersions(repo, source, [path])).get(path) : undefined));
  if (!version && !index.size) refuse(problems.noSuchPath([path]));

  const wholeOnly = (): never => refuse(problems.wholeFileOnly(path));
  const compare = async (current: Buffer, wanted: Buffer): Promise<Comparison> => {
    if (!isText(current) || !isText(wanted)) wholeOnly();
    return {
      current: splitLines(current),
      source: splitLines(wanted),
      differences: await diffLines(repo, current, wanted),
    };
  };
  if (!isRegularFile(version)) return wholeOnly();
  const sizes = await objectSizes(repo, [version.oid, ...(entry && to !== 'worktree' ? [entry.oid] : [])]);
  if (Math.max(...sizes.values()) > LARGEST_HUNK_FILE) wholeOnly();

  const result: HunkComparison = { path, source, version, index, hunks: [] };
  if (to !== 'index') {
    const disk = new Disk(repo.root);
    const stat = disk.stat(path);
    if (!stat?.isFile() || stat.size > LARGEST_HUNK_FILE) wholeOnly();
    result.file = await compare(await readFile(disk.locate(path)), await readBlob(repo, version.oid, path));
  }
  if (to !== 'worktree') {
    if (!isRegularFile(entry)) return wholeOnly();
    result.staged = await compare(await readBlob(repo, entry.oid), await readBlob(repo, version.oid));
  }
  const shown = (result.file ?? result.staged) as Comparison;
  result.hunks = shown.differences.map((difference) => toHunk(shown, difference));
  return result;
}

function toHunk(comparison: Comparison, difference: Difference): Hunk {
  const hash = createHash('sha256').update(JSON.stringify(difference));
  const describe = (lines: Buffer[], { start, count }: Span): Hunk['current'] => ({
    line: start + 1,
    lines: lines.slice(start, start + count).map((line) => {
      hash.update(line);
      return line.toString().replace(/\r?\n$/, '');
    }),
  });
  const [current, source] = [
    describe(comparison.current, difference.current),
    describe(comparison.source, difference.source),
  ];
  return { id: hash.digest('hex').slice(0, 16), current, source };
}
