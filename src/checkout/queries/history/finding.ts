// Reads what a person types to find something in the History: "api.ts", "yesterday", "before 12:30", "10 minutes ago".
import { endOfDay } from '../files/dates';
import type { QueryContext } from '../context';
import { endOf, type HistoryRow } from './timeline';

const MINUTE = 60_000;
const UNITS: Record<string, number> = { s: 1000, m: MINUTE, h: 60 * MINUTE };
const DAY = String.raw`today|yesterday|\d{4}-\d\d?-\d\d?|\d{1,4} days? ago`;
const CLOCK = String.raw`(\d\d?)(?::(\d\d)(?::(\d\d))?)? ?([ap]m)|(\d\d?):(\d\d)(?::(\d\d))?`;
const AGO = String.raw`(\d{1,5}) ?(s|sec|second|m|min|minute|h|hour)s? ago`;
const TIME = new RegExp(
  String.raw`(?:^| )(?:(before|after|since|at) )?(?:${AGO}|(${DAY})?(?:(?:[ t](?:(before|after|since|at) )?)?(?:${CLOCK}))?)(?= |$)`,
  'g',
);

/** In milliseconds, the end excluded. */
interface Period {
  start: number;
  end: number;
}

/** The period that the text names, and its other words. */
export function readTime(text: string, now = new Date()): { period?: Period; words: string[] } {
  const plain = text.trim().toLowerCase().replace(/\s+/g, ' ');
  const split = (rest: string): string[] => rest.split(' ').filter(Boolean);
  const match = [...plain.matchAll(TIME)].find((found) => found[2] ?? found[4] ?? found[6] ?? found[10]);
  if (!match) return { words: split(plain) };
  const [
    all,
    first,
    count,
    unit = '',
    day,
    second,
    hours12,
    minutes12,
    seconds12,
    half,
    hours24,
    minutes24,
    seconds24,
  ] = match;
  const lastSecond = endOfDay(day ?? 'today', now);
  if (lastSecond === undefined) return { words: split(plain) };

  const hours = half ? (Number(hours12) % 12) + (half === 'pm' ? 12 : 0) : Number(hours24);
  const [minutes, seconds] = [minutes12 ?? minutes24, seconds12 ?? seconds24];
  if (hours > 23 || Number(minutes) > 59) return { words: split(plain) };
  const date = new Date(lastSecond * 1000);
  const wholeDay = { start: new Date(date).setHours(0, 0, 0, 0), end: date.getTime() + 1000 };
  let period = wholeDay;
  if (count) {
    const length = UNITS[unit.charAt(0)] ?? MINUTE;
    period = { start: now.getTime() - (Number(count) + 1) * length, end: now.getTime() - Number(count) * length };
  } else if (!Number.isNaN(hours)) {
    date.setHours(hours, Number(minutes ?? 0), Number(seconds ?? 0), 0);
    // A time of day that has not come yet is yesterday's.
    if (!day && date > now) date.setDate(date.getDate() - 1);
    period = { start: date.getTime(), end: date.getTime() + (seconds ? 1000 : minutes ? MINUTE : 60 * MINUTE) };
  }
  const bounds = second ? wholeDay : { start: -Infinity, end: Infinity };
  const side = second ?? first;
  if (side === 'before') period = { start: bounds.start, end: count ? period.end : period.start };
  if (side === 'after' || side === 'since')
    period = { start: side === 'after' && period === wholeDay ? period.end : period.start, end: bounds.end };
  return { period, words: split(plain.replace(all, ' ')) };
}

function textsOf(row: HistoryRow): (string | undefined)[] {
  switch (row.kind) {
    case 'operation':
      return [row.entry.title];
    case 'ref':
      return [row.change.kind, row.change.subject];
    case 'loss':
      return ['lost', row.loss.command];
    case 'checkpoint':
      return [row.label];
    case 'turn':
      return [row.prompt, row.agent, ...row.commands.map(({ text }) => text)];
    case 'burst':
      return [];
  }
}

/** The rows in the period that the text names, which have each of its other words in a file, a label or a branch. */
export function findRows(rows: HistoryRow[], text: string, now = new Date()): HistoryRow[] {
  const { period, words } = readTime(text, now);
  return rows.filter((row) => {
    if (period && (Date.parse(endOf(row)) < period.start || Date.parse(row.time) >= period.end)) return false;
    const texts = [row.branch, ...textsOf(row), ...row.paths].join('\n').toLowerCase();
    return words.every((word) => texts.includes(word));
  });
}

/** By its id or the number in that, by its label, as the last one up to a time, or by the prompt that it came before. */
export async function findMoment(service: QueryContext, text: string): Promise<string | undefined> {
  const { catalogue } = await service.safetyNet();
  const moments = (await catalogue.moments.history()).map(({ id, header }) => ({ ...header, id })).reverse();
  const { period, words } = readTime(text);
  const end = /^\d{4}-.*(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) + 1 : words.length ? undefined : period?.end;
  const tests: ((moment: (typeof moments)[number]) => unknown)[] = [
    ({ id }) => id === text,
    ({ label }) => label === text,
    ({ id }) => /^\d+$/.test(text) && parseInt(id) === Number(text),
    ({ time }) => end !== undefined && Number.isFinite(end) && Date.parse(time) < end,
    ({ event }) => event?.kind === 'prompt' && event.text === text,
  ];
  return tests.map((test) => moments.find(test)).find(Boolean)?.id;
}
