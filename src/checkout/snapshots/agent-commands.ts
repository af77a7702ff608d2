// What coding agents are running. One that is stopped never says so, so time decides too.
import type { AgentEvent } from '../types/snapshots';
import { ageOf, MINUTE } from './limits';
import type { Present } from './records';

type Commands = NonNullable<Present['commands']>;

/** An agent that is silent for so long has ended its turn. */
export const LONGEST_SILENCE = 30 * MINUTE;
const LONGEST_COMMAND = 2 * MINUTE;

export function unfinishedCommands(present: Present | undefined): Commands {
  return present?.commands?.filter(({ time }) => ageOf(time) < LONGEST_SILENCE) ?? [];
}

export function commandsAfter(present: Present | undefined, event: AgentEvent | undefined, time: string): Commands {
  const others = unfinishedCommands(present).filter(({ session }) => !event || session !== event.session);
  return event?.kind === 'tool' ? [...others, { session: event.session, text: event.text, time }] : others;
}

/** None while several run, because any of them may be the cause. */
export function commandToBlame(present: Present | undefined): string | undefined {
  const running = unfinishedCommands(present).filter(({ time }) => ageOf(time) < LONGEST_COMMAND);
  return running.length === 1 ? running[0]?.text : undefined;
}
