// What a row of the History says, in the editor and on the command line.
import * as l10n from '@vscode/l10n';
import { shortId } from '../../../git/history/commits';
import { revisionLabel } from '../../labels';
import { countCommits } from '../../problems';
import type { RefChange } from '../../types';
import type { QueryContext } from '../context';
import { countChanged, countMove, type HistoryRow } from './timeline';

export interface RowText {
  what: string;
  note?: string;
}

/** What depends on the room and the number format that a front end has. */
export interface Wording {
  nameFiles(paths: string[]): string;
  countFiles(count: number): string;
  join(...parts: string[]): string;
}

const counts = new Map<string, ReturnType<typeof countMove>>();

function counted(service: QueryContext, change: RefChange): ReturnType<typeof countMove> {
  const known = counts.get(change.id) ?? countMove(service, change).catch(() => ({ dropped: 0, added: 0 }));
  counts.set(change.id, known);
  return known;
}

async function refChangeText(service: QueryContext, change: RefChange): Promise<RowText> {
  const { kind, subject = '', after = '' } = change;
  const name = revisionLabel(change.ref);
  if (kind === 'commit') return { what: l10n.t('{0}: commit', name), note: subject };
  if (kind === 'amend') return { what: l10n.t('{0}: amend', name), note: subject };
  if (kind === 'rebase') return { what: l10n.t('{0}: rebase', name), note: subject };
  if (kind === 'deleted') return { what: l10n.t('{0}: deleted', name), note: shortId(change.before ?? '') };
  if (kind === 'stash-dropped') return { what: l10n.t('Stash dropped'), note: subject };
  const { dropped, added } = await counted(service, change);
  if (kind === 'merge') return { what: l10n.t('{0}: merge, {1} added', name, countCommits(added)), note: subject };
  const how = kind === 'reset' ? l10n.t('{0}: reset', name) : l10n.t('{0}: moved', name);
  const effect = dropped
    ? l10n.t('{0} dropped', countCommits(dropped))
    : added > 0 && l10n.t('{0} added', countCommits(added));
  return { what: effect ? `${how}, ${effect}` : how, note: l10n.t('to {0} {1}', shortId(after), subject) };
}

function burstText({ act, source, paths, branch }: HistoryRow & { kind: 'burst' }, wording: Wording): RowText {
  const [count, note] = [wording.countFiles(paths.length), wording.nameFiles(paths)];
  if (act === 'start') return { what: l10n.t('Snapshots began'), note };
  if (act === 'stashed') return { what: l10n.t('Stashed {0}', count), note };
  if (act === 'switched')
    return { what: branch ? l10n.t('Git switched to {0}', branch) : l10n.t('Git checked out a commit') };
  const [what, rest] = paths.length === 1 ? [note, undefined] : [count, note];
  if (source === 'editor') return { what: l10n.t('You edited {0}', what), note: rest };
  return { what: source ? l10n.t('{0} outside the editor', what) : l10n.t('{0} changed', what), note: rest };
}

export function lossText({ paths, command }: { paths: string[]; command?: string }, wording: Wording): RowText {
  return { what: l10n.t('Lost: {0}', wording.nameFiles(paths)), note: command && l10n.t('by {0}', command) };
}

export async function rowText(service: QueryContext, row: HistoryRow, wording: Wording): Promise<RowText> {
  switch (row.kind) {
    case 'operation':
      return { what: row.entry.title };
    case 'ref':
      return refChangeText(service, row.change);
    case 'loss':
      return lossText(row.loss, wording);
    case 'checkpoint':
      return { what: row.label, note: l10n.t('checkpoint') };
    case 'turn': {
      const count = await countChanged(service, row);
      // It may still have written files that snapshots do not read.
      const none = row.paths.length ? l10n.t('no lasting change seen') : l10n.t('no change seen');
      const changed = count === undefined ? [] : [count ? wording.countFiles(count) : none];
      const note = wording.join(...changed, ...(row.agent ? [row.agent] : []));
      return { what: row.prompt ?? l10n.t("A coding agent's turn"), note };
    }
    case 'burst':
      return burstText(row, wording);
  }
}
