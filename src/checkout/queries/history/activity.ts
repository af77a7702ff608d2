// Groups the moments into what a person would call one thing: a burst of changes, a coding agent's turn, a checkpoint.
import { branchName, sameHead } from '../../../git/refs/head';
import {
  hasText,
  type Header,
  type KeptPath,
  type Replayed,
  replay,
  STASH,
  type Transition,
} from '../../snapshots/moment';
import { AgentTurns, type Turn } from './agent-turns';
import { addPaths, isOtherFile, type Span } from './spans';

/** In milliseconds: a pause that ends a burst. A person stops to think; a program that stops has finished. */
const PAUSE = { editor: 5 * 60_000, other: 10_000 };

/** `start` is the first moment, with the work that was there already. */
type Burst = Span & { kind: 'burst'; source?: Header['source']; act?: 'start' | 'stashed' | 'switched' };
export type Activity = Turn | Burst | (Span & { kind: 'checkpoint'; label: string });

interface Known {
  /** The history starts with the store's first moment. */
  isComplete: boolean;
  /** Whether a marked loss tells of that change already. */
  isTold: (time: string, path: string) => boolean;
  /** The moments that first show a reset, which turns committed files into work without writing them. */
  resets: Set<string | undefined>;
}

/** Staging changes no file, and nor does a commit, although it ends the work. */
function changedFiles({ transition: { header, changes }, now, replaced }: Replayed, previous: Header): string[] {
  const hasHeadMoved = header.head.commit !== previous.head.commit;
  // Of an ignored file that has only just been asked for, it is not known what it was.
  const isKnown = (path: string, old: KeptPath | undefined): boolean =>
    !now.left.has(path) || (now.work.get(path)?.status === 'ignored' && (old !== undefined || changes.left.has(path)));
  const isChanged = (path: string, old: KeptPath | undefined): boolean =>
    isOtherFile(old, now.work.get(path)) && isKnown(path, old) && (now.work.has(path) || !hasHeadMoved);
  return [...replaced].filter(([path, old]) => isChanged(path, old)).map(([path]) => path);
}

function actOf({ transition: { header }, now, replacedRefs }: Replayed, previous: Header): Burst['act'] {
  if ([...replacedRefs.keys()].some((name) => name.startsWith(STASH) && now.refs.has(name)) && header.intoGit)
    return 'stashed';
  // A rebase detaches HEAD on its way, and a rename of the branch is no switch.
  const isUnderWay = header.incoming ?? previous.incoming ?? header.explained?.includes(previous.head.ref ?? '');
  const isElsewhere =
    header.head.ref !== previous.head.ref || (!header.head.ref && header.head.commit !== previous.head.commit);
  return isElsewhere && !isUnderWay ? 'switched' : undefined;
}

/** Oldest first. Our own operations have no row here, because the journal has one for each. */
export function findActivity(history: Transition[], { isComplete, isTold, resets }: Known): Activity[] {
  const rows: Activity[] = [];
  const turns = new AgentTurns();
  let burst: Burst | undefined;
  let previous: Transition | undefined;
  for (const step of replay(history)) {
    const { id, header } = step.transition;
    const { time, source, event, label } = header;
    const branch = header.head.ref && branchName(header.head.ref);
    const here = { time, from: id, to: id, branch, paths: [] };
    const changed = previous ? changedFiles(step, previous.header) : [];
    // A turn that was interrupted has no end of its own, and must not last until the next prompt.
    const isUsers = source === 'editor' || (event?.kind === 'prompt' && !changed.length);
    const hasHeadMoved = previous !== undefined && !sameHead(header.head, previous.header.head);
    const isAgents = turns.follow(step, changed, source !== 'switchback' && (!isUsers || hasHeadMoved));

    if (!previous) {
      if (isComplete)
        rows.push({
          ...here,
          kind: 'burst',
          key: `burst ${id}`,
          act: 'start',
          from: undefined,
          paths: [...step.now.work.keys()],
        });
    } else if (source === 'switchback' || isAgents) burst = undefined;
    else {
      const act = actOf(step, previous.header);
      const span = { ...here, key: `burst ${id}`, from: previous.id, paths: changed };
      const written = resets.has(id) ? changed.filter((path) => step.replaced.get(path)) : changed;
      const paths = written.filter((path) => hasText(step.now.work.get(path)?.file) || !isTold(time, path));
      const pause = Date.parse(time) - Date.parse(burst?.time ?? time);
      if (act) rows.push({ ...span, kind: 'burst', source, act });
      else if (
        paths.length &&
        burst &&
        burst.source === source &&
        pause < PAUSE[source === 'editor' ? source : 'other']
      )
        addPaths(Object.assign(burst, { to: id, time }), paths);
      else if (paths.length) rows.push((burst = { ...span, kind: 'burst', source, paths }));
      if (act || step.replacedRefs.size || paths.length < changed.length) burst = undefined;
    }

    if (label !== undefined) rows.push({ ...here, kind: 'checkpoint', key: `checkpoint ${id}`, label });
    const turn = turns.hear(step.transition, here);
    if (turn) rows.push(turn);
    if (event ?? label !== undefined) burst = undefined;
    previous = step.transition;
  }
  return rows;
}
