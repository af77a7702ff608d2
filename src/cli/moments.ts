// How the commands name moments and files, and read those that the user names.
import { resolve } from 'node:path';
import type { Outcome } from '../checkout';
import type { Opened, Service } from '../checkout/command-line';
import { describeSnapshot, pathInRepository } from '../checkout/internal';
import { messageOf, refuse } from '../checkout/names';
import { type Effect, findMoment } from '../checkout/queries';
import { paint, plainLine } from './terminal';

/** The number is enough to find it again. */
export const shortMoment = (id: string): string => id.replace(/-.*/, '');

export const countFiles = ({ length }: { length: number }): string => (length === 1 ? '1 file' : `${length} files`);

/** Local, and in a form that `rewind` takes. */
export function clockTime(isoTime: string): string {
  const time = new Date(isoTime);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace('T', ' ');
}

export async function momentNamed(service: Service, text: string): Promise<string> {
  const message = `No moment has the id, label, time or prompt "${text}". "switchback log" lists them.`;
  return (await findMoment(service, text)) ?? refuse({ code: 'no-such-snapshot', message });
}

export async function describeMoment(service: Service, id: string): Promise<string> {
  const { time, name = shortMoment(id) } = await describeSnapshot(service, id);
  return `${plainLine(name)} (${clockTime(time)})`;
}

/** They start at the current folder, as for git. The root is `''`. */
export function pathsIn(service: Service, given: string[]): string[] {
  return given.map(
    (path) =>
      pathInRepository(service, resolve(path)) ??
      refuse({ code: 'no-such-path', message: `${path} is outside the repository at ${service.root}.` }),
  );
}

export function changeLine(effect: Effect, word: string, path: string): string {
  const colours = { create: 'green', overwrite: 'yellow', delete: 'red', staging: 'dim' } as const;
  return paint(colours[effect], word) + plainLine(path);
}

/** With no editor running, nothing has seen what happened since the last moment. Gives a warning if that fails. */
export async function catchUp({ service, takesSnapshots }: Opened): Promise<string[]> {
  try {
    if (takesSnapshots && (await service.moments()).length) await service.snapshot();
    return [];
  } catch (error) {
    return [plainLine(messageOf(error))];
  }
}

/** So that the operation's row, and the next, each start at a moment of their own. */
export async function betweenMoments(opened: Opened, operation: () => Promise<Outcome>): Promise<Outcome> {
  await catchUp(opened);
  const outcome = await operation();
  if (outcome.entry) await catchUp(opened);
  return outcome;
}
