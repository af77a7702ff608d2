// Follows the turns of coding agents through the moments. Several can be open at once, and nothing tells which of them
// wrote a file, so each has all that changed while it worked.
import { LONGEST_SILENCE } from '../../snapshots/agent-commands';
import type { KeptPath, Replayed, Transition } from '../../snapshots/moment';
import { addPaths, isOtherFile, type Span } from './spans';

/** A coding agent's turn, or one of its commands. */
export interface AgentSpan extends Span {
  /** When it was last seen at work. */
  until: string;
  /** How many files it left other than it found them. Once HEAD has moved or a file is out of sight, only a diff can tell. */
  count?: number;
  /** The files that only the user, or an operation of ours, changed meanwhile. */
  others: string[];
}

type Command = AgentSpan & { text?: string };
export type Turn = AgentSpan & { kind: 'turn'; prompt?: string; agent?: string; commands: Command[] };

/** Follows what an agent does from one moment on. */
class AgentWork<Row extends AgentSpan> {
  /** For each file that has changed since, whoever did it. */
  private readonly atStart = new Map<string, KeptPath | undefined>();
  /** Its own, once it turns out to be still at work. */
  private readonly pending = new Set<string>();
  private isCounted = true;

  constructor(
    readonly row: Row,
    private readonly commit: string | undefined,
  ) {}

  /** Takes every step. */
  see({ transition, replaced }: Replayed, changed: string[], mayBeOwn: boolean): void {
    for (const path of changed) if (!this.atStart.has(path)) this.atStart.set(path, replaced.get(path));
    for (const path of mayBeOwn ? changed : []) this.pending.add(path);
    if (changed.length) this.isCounted = false;
    if ([...transition.changes.left.values()].some((left) => left?.keptIn)) this.row.count = undefined;
  }

  extendTo({ transition: { id, header }, now }: Replayed): void {
    const { row, atStart, pending } = this;
    Object.assign(row, { to: id, until: header.time });
    addPaths(row, [...pending]);
    pending.clear();
    if (header.head.commit !== this.commit) row.count = undefined;
    if (this.isCounted) return;
    this.isCounted = true;
    const own = new Set(row.paths);
    row.others = [...atStart.keys()].filter((path) => !own.has(path));
    if (row.count !== undefined)
      row.count = row.paths.filter((path) => isOtherFile(atStart.get(path), now.work.get(path))).length;
  }
}

interface OpenTurn {
  turn: AgentWork<Turn>;
  command?: AgentWork<Command>;
}

export class AgentTurns {
  private readonly bySession = new Map<string | undefined, OpenTurn>();
  /** Of the last event. */
  private latest?: OpenTurn;

  /** Whether a turn has taken the step. Only the latest grows unheard, because another may have been interrupted. */
  follow(step: Replayed, changed: string[], mayBeAgents: boolean): boolean {
    const { time, event } = step.transition.header;
    let isTaken = false;
    for (const [session, open] of this.bySession) {
      if (Date.parse(time) - Date.parse(open.turn.row.until) > LONGEST_SILENCE) {
        this.bySession.delete(session);
        continue;
      }
      const isHeard = event !== undefined && event.kind !== 'prompt' && event.session === session;
      const takes = mayBeAgents && (isHeard || open === this.latest);
      for (const work of [open.turn, open.command]) {
        work?.see(step, changed, mayBeAgents);
        if (takes) work?.extendTo(step);
      }
      isTaken ||= takes;
    }
    return isTaken;
  }

  /** Takes a moment's event. Gives the turn that begins with it, if one does. */
  hear({ id, header: { event, head } }: Transition, here: Omit<Span, 'key'>): Turn | undefined {
    if (!event) return undefined;
    const { kind, session, agent, text } = event;
    const begin = <Row extends object>(row: Row & Pick<Span, 'key'>): AgentWork<Row & AgentSpan> =>
      new AgentWork({ ...here, ...row, until: here.time, count: 0, others: [] }, head.commit);
    if (kind === 'stop') return void this.bySession.delete(session);
    const known = kind === 'tool' ? this.bySession.get(session)?.turn : undefined;
    const prompt = kind === 'prompt' ? text : undefined;
    const turn: AgentWork<Turn> =
      known ?? begin({ kind: 'turn' as const, key: `turn ${id}`, prompt, agent, commands: [] });
    const command = kind === 'tool' ? begin({ key: `command ${id}`, text }) : undefined;
    if (command) turn.row.commands.push(command.row);
    this.bySession.set(session, (this.latest = { turn, command }));
    return known ? undefined : turn.row;
  }
}
