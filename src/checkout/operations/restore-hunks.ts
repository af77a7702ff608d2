import * as l10n from '@vscode/l10n';
import { Disk } from '../../git/disk';
import { atStage } from '../../git/index-entries';
import type { Difference } from '../../git/line-diff';
import { writeBlob } from '../../git/objects';
import type { Repository } from '../../git/repository';
import type { Operation } from '../operation';
import { problems, refuse } from '../problems';
import { narrow, takeDifferences } from '../queries/hunk-math';
import { compareForHunks } from '../queries/hunks';
import { trackedPaths } from '../request-paths';
import type { RestoreHunksRequest } from '../types';
import { Seen } from '../writes/changed-since';
import { permissions } from '../writes/file-state';
import type { Write } from '../writes/writes';
import { writeOperation } from './write-operation';

export async function prepareRestoreHunks(repo: Repository, request: RestoreHunksRequest): Promise<Operation> {
  if (!request.hunks && !request.lines) refuse(problems.invalidRequest('hunks', 'given, or else "lines"'));
  // Lines of today's file are found in that file, even if only the index is to change.
  const viaFile = request.to === 'index' && !request.hunks && request.lines?.some(({ side }) => side === 'current');
  // Looked at before it is read, because the rest of the file is written back as it was then.
  const seen = await new Seen().lookAt(new Disk(repo.root), await trackedPaths(repo, [request.path]));
  const { path, source, index, file, staged, hunks } = await compareForHunks(
    repo,
    viaFile ? { ...request, to: 'both' } : request,
  );
  const differences = (file ?? staged)?.differences ?? [];
  const byId = new Map(hunks.map(({ id }, at) => [id, differences[at]]));
  const chosen: Difference[] = [
    ...(request.hunks ?? []).map((id) => byId.get(id) ?? refuse(problems.stalePlan([path]))),
    ...(request.lines ?? []).flatMap(({ side, first, last }) =>
      narrow(differences, side, [{ start: first - 1, count: last - first + 1 }]),
    ),
  ];

  const write: Write = {};
  const stat = new Disk(repo.root).stat(path);
  if (file && stat && chosen.length && !viaFile)
    write.file = { kind: 'bytes', bytes: takeDifferences(file.current, file.source, chosen), mode: permissions(stat) };
  const entry = atStage(index.get(path), 0);
  // The index has its own line numbers; the source's lines are what it has in common with the file.
  const forIndex =
    file && staged
      ? narrow(
          staged.differences,
          'source',
          chosen.map((difference) => difference.source),
        )
      : chosen;
  if (staged && entry && forIndex.length) {
    write.index = [
      {
        mode: entry.mode,
        stage: 0,
        oid: await writeBlob(repo, takeDifferences(staged.current, staged.source, forIndex)),
      },
    ];
  }
  const title = l10n.t('Restored part of {0} from {1}', path, source.label);
  return writeOperation(repo, { kind: 'restore-hunks', title }, new Map(chosen.length ? [[path, write]] : []), index, {
    seen: seen.noteEntries(index, [path]),
  });
}
