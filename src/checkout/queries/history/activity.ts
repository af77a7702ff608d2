// Groups the moments into what a person would call one thing: a burst of changes, a coding agent's turn, a checkpoint.
import { branchName, sameHead } from '../../../git/refs/head';
import {
  contentKey,
  hasText,
  type Header,
  type KeptPath,
  type Replayed,
  replay,
  STASH,
  type Transition,
} from '../../snapshots/moment';

/** In milliseconds: a pause that ends a burst. A person stops to think; a program that stops has finished. */
const PAUSE = { editor: 5 * 60_000, other: 10_000, turn: 30 * 60_000 };

export interface Span {
  /** Stays the same while the row grows. */
  key: string;
  /** When it ended, or when an agent's turn or command began: what that caused comes after it. ISO 8601. */
  time: string;
  /** The moments just before and after it, where there are any. */
  from?: string;
  to?: string;
  branch?: string;
  /** The files that it may have changed. */
  paths: string[];
}

/** A coding agent's turn, or one of its commands. */
export interface AgentSpan extends Span {
  /** When it was last seen at work. */
  until: string;
  /** How many files it left other than it found them. Once HEAD has moved, only git can tell. */
  count?: number;
  /** The files that only the user, or an operation of ours, changed meanwhile. */
  others: string[];
}

export type Command = AgentSpan & { text?: string };
type Turn = AgentSpan & { kind: 'turn'; prompt?: string; agent?: string; commands: Command[] };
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

function isOtherFile(old: KeptPath | undefined, now: KeptPath | undefined): boolean {
  const modeOf = (kept: KeptPath | undefined): number | undefined =>
    kept?.file.kind === 'file' ? kept.file.mode : undefined;
  return (
    old?.file.kind !== now?.file.kind || contentKey(old?.file) !== contentKey(now?.file) || modeOf(old) !== modeOf(now)
  );
}

/** Staging changes no file, and nor does a commit, although it ends the work. */
function changedFiles({ transition: { header }, now, replaced }: Replayed, previous: Header): string[] {
  const hasHeadMoved = header.head.commit !== previous.head.commit;
  const isChanged = (path: string, old: KeptPath | undefined): boolean =>
    isOtherFile(old, now.work.get(path)) && !now.left.has(path) && (now.work.has(path) || !hasHeadMoved);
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

function joined(span: Span, { to, paths }: Span): Pick<Span, 'to' | 'paths'> {
  return { to, paths: paths.length ? [...new Set([...span.paths, ...paths])] : span.paths };
}

/** Follows what an agent does from one moment on. */
class AgentWork<Row extends AgentSpan> {
  /** For each file that has changed since, whoever did it. */
  private readonly atStart = new Map<string, KeptPath | undefined>();
  private isCounted = true;

  constructor(
    readonly row: Row,
    private readonly commit: string | undefined,
  ) {}

  /** Takes every step, before `add` takes the agent's own. */
  see({ replaced }: Replayed, changed: string[]): void {
    for (const path of changed) if (!this.atStart.has(path)) this.atStart.set(path, replaced.get(path));
    if (changed.length) this.isCounted = false;
  }

  add({ transition, now }: Replayed, span: Span): void {
    const { row, atStart } = this;
    Object.assign(row, joined(row, span), { until: span.time });
    if (transition.header.head.commit !== this.commit) row.count = undefined;
    if (this.isCounted) return;
    this.isCounted = true;
    const own = new Set(row.paths);
    row.others = [...atStart.keys()].filter((path) => !own.has(path));
    if (row.count !== undefined)
      row.count = row.paths.filter((path) => isOtherFile(atStart.get(path), now.work.get(path))).length;
  }
}

/** Oldest first. Our own operations have no row here, because the journal has one for each. */
export function findActivity(history: Transition[], { isComplete, isTold, resets }: Known): Activity[] {
  const rows: Activity[] = [];
  let [turn, command, burst]: [AgentWork<Turn>?, AgentWork<Command>?, Burst?] = [];
  let previous: Transition | undefined;
  for (const step of replay(history)) {
    const { id, header } = step.transition;
    const { time, source, event, label } = header;
    const branch = header.head.ref && branchName(header.head.ref);
    const here = { time, from: id, to: id, branch, paths: [] };
    const pause = (since: string): number => Date.parse(time) - Date.parse(since);
    if (turn && pause(turn.row.until) > PAUSE.turn) turn = undefined;
    const changed = previous ? changedFiles(step, previous.header) : [];
    const working = turn ? [turn, ...(command ? [command] : [])] : [];
    for (const work of working) work.see(step, changed);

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
    } else if (source === 'switchback') burst = undefined;
    else {
      const act = actOf(step, previous.header);
      const span = { ...here, key: `burst ${id}`, from: previous.id, paths: changed };
      const written = resets.has(id) ? changed.filter((path) => step.replaced.get(path)) : changed;
      const paths = written.filter((path) => hasText(step.now.work.get(path)?.file) || !isTold(time, path));
      // A turn that was interrupted has no end of its own, and must not last until the next prompt.
      const isOthers = source === 'editor' || (event?.kind === 'prompt' && !changed.length);
      if (turn && !(isOthers && sameHead(header.head, previous.header.head)))
        for (const work of working) work.add(step, span);
      else if (act) rows.push({ ...span, kind: 'burst', source, act });
      else if (
        paths.length &&
        burst &&
        burst.source === source &&
        pause(burst.time) < PAUSE[source === 'editor' ? source : 'other']
      )
        Object.assign(burst, joined(burst, { ...span, paths }), { time });
      else if (paths.length) rows.push((burst = { ...span, kind: 'burst', source, paths }));
      if (act || step.replacedRefs.size || paths.length < changed.length) burst = undefined;
    }

    if (label !== undefined) rows.push({ ...here, kind: 'checkpoint', key: `checkpoint ${id}`, label });
    const begin = <Row extends Span>(row: Row): AgentWork<Row & AgentSpan> =>
      new AgentWork({ ...row, until: time, count: 0, others: [] }, header.head.commit);
    if (event?.kind === 'prompt' || (event?.kind === 'tool' && !turn)) {
      const prompt = event.kind === 'prompt' ? event.text : undefined;
      turn = begin({ ...here, kind: 'turn' as const, key: `turn ${id}`, prompt, agent: event.agent, commands: [] });
      rows.push(turn.row);
    }
    if (event) command = event.kind === 'tool' ? begin({ ...here, key: `command ${id}`, text: event.text }) : undefined;
    if (event && command) turn?.row.commands.push(command.row);
    if (event?.kind === 'stop') turn = undefined;
    if (event ?? label !== undefined) burst = undefined;
    previous = step.transition;
  }
  return rows;
}
