import { openWithEditorSettings, type Service } from '../checkout/command-line';
import { hookTrouble } from '../checkout/internal';
import { nameSome } from '../checkout/names';
import {
  findRows,
  type HistoryRow,
  lossText,
  rewindTarget,
  rowText,
  type RowText,
  timeline,
  type Wording,
} from '../checkout/queries';
import type { Command } from './command';
import { catchUp, clockTime, countFiles, shortMoment } from './moments';
import { paint, plainLine } from './terminal';

const MOST_ROWS = 30;
const MOST_COMMANDS = 10;

const WORDING: Wording = {
  nameFiles: (paths) => nameSome(paths),
  countFiles: (length) => countFiles({ length }),
  join: (...parts) => parts.join(', '),
};

/** With what the view shows by a row's colour or inside it. */
async function textOf(service: Service, row: HistoryRow): Promise<RowText> {
  const text = await rowText(service, row, WORDING);
  if (row.kind === 'operation' && row.entry.state !== 'done') return { ...text, note: row.entry.state };
  if (row.kind !== 'ref' || !row.paths.length) return text;
  const { what, note = '' } = lossText({ paths: [...new Set(row.paths)], command: row.losses[0]?.command }, WORDING);
  return { ...text, note: `${what} ${note}`.trim() };
}

const idColumn = (id = ''): string => paint('yellow', shortMoment(id).padEnd(6));

function linesOf(row: HistoryRow, { what: title, note }: RowText, mostCommands: number): string[] {
  const what = row.kind === 'loss' ? paint('red', plainLine(title)) : plainLine(title);
  const commands = row.kind === 'turn' ? row.commands.toReversed() : [];
  const below = (id: string | undefined, time: string, text: string): string =>
    `${idColumn(id)}  ${paint('dim', `${time.slice(-8).padStart(19)}    ${plainLine(text)}`)}`;
  return [
    `${idColumn(rewindTarget(row))}  ${clockTime(row.time)}  ${what}${note ? paint('dim', `  (${plainLine(note)})`) : ''}`,
    ...commands.slice(0, mostCommands).map(({ from, time, text }) => below(from, clockTime(time), text ?? 'A command')),
    ...(commands.length > mostCommands ? [below(undefined, '', `and ${commands.length - mostCommands} earlier`)] : []),
  ];
}

export const log: Command = {
  usage: '[search]',
  summary: 'Shows the History, newest first',
  details:
    'Each id is the moment before its row. Search by a file, a label, a branch or a time, such as "before 12:30".',
  words: [0, Infinity],
  options: ['all'],
  async run({ words, options: { all, json } }) {
    const opened = await openWithEditorSettings(process.cwd());
    const { service, takesSnapshots } = opened;
    const warnings = await catchUp(opened);
    const rows = findRows((await timeline(service)).rows, words.join(' '));
    const shown = all || json ? rows : rows.slice(0, MOST_ROWS);
    const trouble = await hookTrouble(service);
    if (!rows.length) warnings.push(words.length ? 'Nothing matches.' : 'The History is empty.');
    if (shown.length < rows.length) warnings.push(`--all shows ${rows.length - shown.length} more.`);
    if (!takesSnapshots) warnings.push('Snapshots are off here.');
    if (trouble)
      warnings.push(`The hook has failed ${trouble.count} times in a row. ${plainLine(trouble.problem.message)}`);
    const described: [HistoryRow, RowText][] = [];
    for (const row of shown) described.push([row, await textOf(service, row)]);
    return {
      data: described.map(([row, { what }]) => ({ id: rewindTarget(row), title: what, ...row, key: undefined })),
      lines: described.flatMap(([row, text]) => linesOf(row, text, all ? Infinity : MOST_COMMANDS)),
      warnings,
    };
  },
};
