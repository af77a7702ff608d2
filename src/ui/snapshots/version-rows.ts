import { l10n } from 'vscode';
import type { UncommittedVersion } from '../../checkout/internal';
import { endOfDay } from '../../checkout/queries';
import { iconButton, matchesWords, type Row } from '../parts/picker';
import { ageOf, clockTime, joinParts } from '../parts/text';
import { showDiff } from '../preview/diffs';
import { besidePicker } from '../preview/pane';
import type { RepositoryModel } from '../repositories/model';

const SHOWN_AT_FIRST = 3;

export interface SnapshotChoice {
  snapshot: string;
}

/** A file's uncommitted versions, as rows among its commits. */
export class VersionRows {
  private showsAll = false;

  constructor(
    private readonly model: RepositoryModel,
    private readonly path: string,
    private readonly versions: UncommittedVersion[],
  ) {}

  static owns({ key }: Row<unknown>): boolean {
    return key?.startsWith('snapshot ') === true;
  }

  /** `commits` come with their time in seconds, newest first. A day of saves must not push them out of sight. */
  among<T>(commits: [number, Row<T>][], query: string, group: string): Row<T | SnapshotChoice>[] {
    const until = endOfDay(query);
    const shown = this.versions.filter(({ wasLost }, at) => this.showsAll || query || wasLost || at < SHOWN_AT_FIRST);
    const pending = shown
      .map((version) => ({ time: Date.parse(version.time) / 1000, row: { ...this.row(version), group } }))
      .filter(({ time, row }) => (until ? time <= until : matchesWords(query, row.label, row.description)));
    const rows: Row<T | SnapshotChoice>[] = [];
    for (const [time, row] of commits) {
      while (pending[0] && pending[0].time >= time) rows.push(...pending.splice(0, 1).map(({ row }) => row));
      rows.push(row);
    }
    rows.push(...pending.map(({ row }) => row));
    if (shown.length < this.versions.length)
      rows.splice(rows.findLastIndex((row) => VersionRows.owns(row)) + 1, 0, {
        key: 'snapshot list',
        icon: 'ellipsis',
        label: l10n.t('Show all {0} uncommitted versions', this.versions.length),
        group,
        action: (picker) => {
          this.showsAll = true;
          picker.extend();
        },
      });
    return rows;
  }

  private row({ snapshot, time, wasLost }: UncommittedVersion): Row<SnapshotChoice> {
    const show = (pinned: boolean): Promise<void> =>
      showDiff(this.model, this.path, { kind: 'snapshot', id: snapshot, version: 'file' }, clockTime(time), { pinned });
    return {
      key: `snapshot ${snapshot}`,
      icon: wasLost ? 'warning' : 'device-camera',
      label: l10n.t('Uncommitted version of {0}', clockTime(time)),
      description: joinParts(wasLost && l10n.t('discarded outside Switchback'), ageOf(time)),
      value: { snapshot },
      preview: () => show(false),
      buttons: [{ ...iconButton('diff', l10n.t('Open the Diff')), run: () => besidePicker(() => show(true)) }],
    };
  }
}
