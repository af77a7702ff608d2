import * as l10n from '@vscode/l10n';
import { shortId } from '../../git/commits';
import { readHead } from '../../git/head';
import { operationInProgress } from '../../git/in-progress';
import { readIndex } from '../../git/index-entries';
import type { Repository } from '../../git/repository';
import { headLabel } from '../labels';
import { LocalWork } from '../moving/local-work';
import { checkStyle, readStart } from '../moving/move';
import { Parking } from '../moving/park';
import { listParked, type Parked, writeParked } from '../moving/parked-sets';
import { mergeParked, workUnder } from '../moving/unpark';
import { notices } from '../notices';
import type { Operation } from '../operation';
import { problems, refuse } from '../problems';
import type { RequestOf } from '../types';
import { applyWrites } from '../writes/apply';
import { previewWrites } from '../writes/preview';
import { withRoomMade } from '../writes/writes';

const KEEPS_WORK = { atRisk: new Set<string>() };

async function findParked(repo: Repository, id: string): Promise<Parked> {
  return (await listParked(repo)).find((set) => set.id === id) ?? refuse(problems.noSuchParkedSet());
}

export async function preparePark(repo: Repository): Promise<Operation> {
  const { head } = await readStart(repo);
  const parking =
    (await Parking.plan(repo, head, await LocalWork.read(repo, head))) ?? refuse(problems.nothingToPark());
  const writes = parking.cleared;
  return {
    summary: { kind: 'park', title: l10n.t('Parked changes on {0}', headLabel(head)), parked: [...writes.keys()] },
    preview: () => previewWrites(repo, writes, KEEPS_WORK),
    scope: async () => ({ writes, facets: [{ kind: 'parked', key: await parking.reserve() }] }),
    async execute() {
      const notice = await parking.store();
      await applyWrites(repo, writes);
      return { notices: [notice] };
    },
  };
}

export async function prepareUnpark(repo: Repository, { id, conflictStyle }: RequestOf<'unpark'>): Promise<Operation> {
  checkStyle(repo, conflictStyle);
  const [set, head, operation] = await Promise.all([findParked(repo, id), readHead(repo), operationInProgress(repo)]);
  if (operation) refuse(problems.inProgress(operation));
  const merged = await mergeParked(repo, set, head, conflictStyle);
  const { conflicts, unstaged, clashes } = merged;
  if (clashes.length) refuse(problems.cannotMerge(clashes));
  const inTheWay = await workUnder(repo, head, merged.writes);
  const writes = await withRoomMade(repo, merged.writes, await readIndex(repo, [...merged.writes.keys()]));
  // As with `git stash pop`, a set that did not apply whole is kept.
  const isWhole = !conflicts.length && !unstaged.length;
  return {
    summary: {
      kind: 'unpark',
      title: l10n.t('Applied the changes parked on {0}', set.branch ?? shortId(set.base)),
      merges: 'parked',
    },
    problem: inTheWay.length ? problems.changesInTheWay(inTheWay) : undefined,
    preview: async () => ({
      ...(await previewWrites(repo, writes, KEEPS_WORK)),
      ...(conflicts.length && { conflicts }),
    }),
    scope: () => ({ writes, facets: [{ kind: 'parked', key: id }], pins: isWhole ? [id] : [] }),
    async execute() {
      await applyWrites(repo, writes);
      if (isWhole) await writeParked(repo, id, null);
      return {
        conflicts,
        notices: isWhole
          ? [notices.unparked(id, [...merged.writes.keys()].sort())]
          : conflicts.length
            ? []
            : [notices.stagingDropped(unstaged)],
      };
    },
  };
}

export async function prepareDropParked(repo: Repository, { id }: RequestOf<'drop-parked'>): Promise<Operation> {
  const set = await findParked(repo, id);
  return {
    summary: {
      kind: 'drop-parked',
      title: l10n.t('Dropped the changes parked on {0}', set.branch ?? shortId(set.base)),
    },
    preview: () => Promise.resolve({ changes: [] }),
    scope: () => ({ facets: [{ kind: 'parked', key: id }], pins: [id] }),
    execute: () => writeParked(repo, id, null),
  };
}
