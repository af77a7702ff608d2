// How a row of the History is shown. The view, the pickers and the questions all take it from here.
import { env, l10n } from 'vscode';
import type { RefChange } from '../../checkout';
import { type HistoryRow, rowText, type RowText } from '../../checkout/queries';
import { countFiles, joinParts, nameBases } from '../parts/text';
import type { RepositoryModel } from '../repositories/model';

export interface RowLook extends RowText {
  icon: string;
}

const formats: Record<string, Intl.DateTimeFormat> = {};
const format = (name: string, options: Intl.DateTimeFormatOptions, time: Date): string =>
  (formats[name] ??= new Intl.DateTimeFormat(env.language, options)).format(time);

export function timeOfDay(isoTime: string): string {
  return format('time', { hour: 'numeric', minute: '2-digit' }, new Date(isoTime));
}

export function dayOf(isoTime: string): string {
  const [time, day] = [new Date(isoTime), new Date()];
  if (time.toDateString() === day.toDateString()) return l10n.t('Today');
  const year = time.getFullYear() === day.getFullYear() ? undefined : 'numeric';
  day.setDate(day.getDate() - 1);
  if (time.toDateString() === day.toDateString()) return l10n.t('Yesterday');
  return format(`day ${year}`, { weekday: 'long', month: 'short', day: 'numeric', year }, time);
}

const REF_ICONS: Partial<Record<RefChange['kind'], string>> = {
  commit: 'git-commit',
  amend: 'git-commit',
  rebase: 'git-compare',
  merge: 'git-merge',
  deleted: 'trash',
  'stash-dropped': 'archive',
};
const ACT_ICONS = { start: 'device-camera', stashed: 'archive', switched: 'git-branch' };
const ICONS = { operation: 'circle-filled', loss: 'warning', checkpoint: 'bookmark', turn: 'hubot' };

function iconOf(row: HistoryRow): string {
  if (row.kind === 'ref') return REF_ICONS[row.change.kind] ?? 'debug-step-back';
  if (row.kind === 'burst') return row.act ? ACT_ICONS[row.act] : row.source === 'editor' ? 'edit' : 'terminal';
  return ICONS[row.kind];
}

export async function describeRow({ service }: RepositoryModel, row: HistoryRow): Promise<RowLook> {
  return { ...(await rowText(service, row, { nameFiles: nameBases, countFiles, join: joinParts })), icon: iconOf(row) };
}
