import * as l10n from '@vscode/l10n';
import { atStage, readConflicts, readIndex } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import type { Operation } from '../operation';
import { nameSome, problems, refuse } from '../problems';
import { requiredPaths, unmatched } from '../request-paths';
import type { RequestOf } from '../types';
import { committed, type Writes } from '../writes/writes';
import { writeOperation } from './write-operation';

export async function prepareResolve(
  repo: Repository,
  { paths, side, stage = true }: RequestOf<'resolve'>,
): Promise<Operation> {
  const named = requiredPaths(repo, paths);
  const [conflicts, index] = await Promise.all([readConflicts(repo, named), readIndex(repo, named)]);
  const unknown = unmatched(named, conflicts.keys());
  if (unknown.length) refuse(problems.notConflicted(unknown));
  const writes: Writes = new Map();
  for (const [path, entries] of conflicts) {
    // A side without the file deleted it, and taking that side deletes it too.
    const write = committed(atStage(entries, side === 'ours' ? 2 : 3));
    writes.set(path, stage ? write : { file: write.file });
  }
  const title = l10n.t('Took --{0} for {1}', side, nameSome([...writes.keys()], 2));
  return writeOperation(repo, { kind: 'resolve', title }, writes, index);
}
