import { env, l10n, ThemeColor, ThemeIcon } from 'vscode';
import type { HistoryEntry, Loss, SkippedFiles, Snapshot } from '../../checkout';
import { describeSnapshot, skippedFiles, type SnapshotFile, timeline } from '../../checkout/internal';
import { parentOf } from '../../checkout/names';
import { ageOf, baseName, clockTime, countFiles, formatNumber, joinParts, nameFiles } from '../parts/text';
import type { TreeNode } from '../parts/tree-view';
import type { RepositoryModel } from '../repositories/model';
import { settings } from '../settings';

type Page = <T>(key: string, items: T[], toNodes: (items: T[]) => TreeNode[]) => Promise<TreeNode[]>;

const WARNING = new ThemeIcon('warning', new ThemeColor('list.warningForeground'));

function explain(reason: SkippedFiles['reason']): [label: string, wayOn: string] {
  const raise = (setting: string): string => l10n.t('The setting switchback.snapshots.{0} raises the limit.', setting);
  const reasons: Record<typeof reason, [string, string]> = {
    'file-size': [l10n.t('Too large'), raise('fileMegabytes')],
    'file-count': [l10n.t('Too many untracked files'), raise('files')],
    'total-size': [l10n.t('Beyond the total size'), raise('megabytes')],
    unreadable: [l10n.t('Could not be read'), l10n.t('Check that they are plain files that you may read.')],
    'once-ignored': [
      l10n.t('Ignored until their rule went'),
      l10n.t('They may hold secrets. Stage one to have it kept.'),
    ],
    repository: [l10n.t('Other repositories'), l10n.t('Each has snapshots of its own while it is open in the editor.')],
    'untracked-off': [
      l10n.t('All untracked files'),
      l10n.t('They are not read in the home folder, or with status.showUntrackedFiles=no.'),
    ],
  };
  return reasons[reason] ?? [reason, ''];
}

/** The History view's rows for snapshots, losses and what is skipped. */
export class SnapshotRows {
  constructor(
    private readonly model: RepositoryModel,
    private readonly page: Page,
  ) {}

  /** Why work is not being kept, if some is not. */
  async warnings(): Promise<TreeNode[]> {
    const { model } = this;
    if (!settings.takesSnapshots(model.uri)) return [];
    const message = model.snapshotTrouble?.message;
    const label = l10n.t('Snapshots are failing');
    return [
      ...(message ? [{ key: 'trouble', model, label, description: message, tooltip: message, icon: 'error' }] : []),
      ...this.skipped('skipped', l10n.t('Not in snapshots'), await skippedFiles(model.service)),
    ];
  }

  /** The operations with the snapshots between them. With `hasOlder`, it ends at the last of them. */
  async around(
    entries: HistoryEntry[],
    hasOlder: boolean,
    toNode: (entry: HistoryEntry) => TreeNode,
  ): Promise<TreeNode[]> {
    const { service } = this.model;
    const [snapshots, losses] = [await service.snapshots(), await service.losses()];
    return timeline(entries, snapshots, losses, hasOlder ? entries.at(-1)?.time : undefined).map((moment) => {
      if (moment.kind === 'operation') return toNode(moment.entry);
      return moment.kind === 'loss' ? this.loss(moment.loss) : this.run(moment.snapshots);
    });
  }

  private run(snapshots: [Snapshot, ...Snapshot[]]): TreeNode {
    const [newest] = snapshots;
    if (snapshots.length === 1) return this.snapshot(newest, 'alone');
    const key = `snapshots from ${snapshots.at(-1)?.id}`;
    const changed = [...new Set(snapshots.flatMap((snapshot) => snapshot.changed))];
    return {
      key,
      model: this.model,
      label: l10n.t('{0} snapshots', snapshots.length),
      description: joinParts(ageOf(newest.time), nameFiles(changed.map(baseName))),
      icon: 'device-camera',
      children: () => this.page(key, snapshots, (shown) => shown.map((snapshot) => this.snapshot(snapshot, 'in run'))),
    };
  }

  private snapshot({ id, time, paths, changed, branch, skipped }: Snapshot, place: string): TreeNode {
    const key = `snapshot ${id} ${place}`;
    const count = countFiles(paths.length);
    return {
      key,
      model: this.model,
      id,
      label: l10n.t('Snapshot of {0}', clockTime(time)),
      description: changed.length ? nameFiles(changed.map(baseName)) : count,
      tooltip: `${branch ? l10n.t('Uncommitted work in {0}, on {1}', count, branch) : l10n.t('Uncommitted work in {0}', count)}\n${new Date(time).toLocaleString(env.language)}`,
      icon: 'device-camera',
      contextValue: 'snapshot',
      children: async () => [...(await this.files(key, id)), ...this.skipped(key, l10n.t('Skipped'), skipped)],
    };
  }

  private loss({ snapshot: id, time, paths, alongside }: Loss): TreeNode {
    const key = `loss ${id}`;
    const all = [...paths, ...alongside];
    const what = l10n.t('Uncommitted changes in {0} were discarded outside Switchback', countFiles(paths.length));
    return {
      key,
      model: this.model,
      id,
      paths: all,
      label: l10n.t('Lost: {0}', nameFiles(paths.map(baseName))),
      description: ageOf(time),
      tooltip: `${what}\n${new Date(time).toLocaleString(env.language)}`,
      icon: WARNING,
      contextValue: 'snapshot',
      children: () => this.files(key, id, new Set(all)),
    };
  }

  private async files(parent: string, id: string, only?: Set<string>): Promise<TreeNode[]> {
    const { model } = this;
    // It may have been thinned out since its row was drawn.
    const { files } = await describeSnapshot(model.service, id).catch(() => ({ files: [] }));
    const toNodes = ({ path, state, isStaged, hasStagedVersion }: SnapshotFile): TreeNode[] => {
      const row = (staged: boolean, ...notes: (string | false)[]): TreeNode => ({
        key: `${parent} ${staged} ${path}`,
        model,
        id,
        paths: [path],
        staged,
        label: baseName(path),
        description: joinParts(parentOf(path), ...notes),
        tooltip: path,
        icon: ThemeIcon.File,
        resourceUri: model.uriOf(path).with({ scheme: 'switchback-saved' }),
        contextValue: staged ? undefined : 'snapshot',
        command: 'switchback.openSnapshot',
      });
      const note = { changed: '', untracked: l10n.t('untracked'), deleted: l10n.t('deleted') }[state];
      return hasStagedVersion
        ? [row(false, note), row(true, l10n.t('staged version'))]
        : [row(false, note, isStaged && l10n.t('staged'))];
    };
    const shown = files.filter(({ path }) => only?.has(path) ?? true);
    return this.page(parent, shown, (some) => some.flatMap(toNodes));
  }

  private skipped(parent: string, label: string, groups: SkippedFiles[]): TreeNode[] {
    const { model } = this;
    const toNode = ({ reason, count, paths }: SkippedFiles): TreeNode => {
      const [why, wayOn] = explain(reason);
      const key = `${parent} ${reason}`;
      const names = paths.map((path) => ({ key: `${key} ${path}`, model, label: path }));
      const rest = { key: `${key}\0rest`, model, label: l10n.t('and {0} more', count - paths.length) };
      return {
        key,
        model,
        label: why,
        description: count ? formatNumber(count) : undefined,
        tooltip: `${why}\n${wayOn}`,
        children: count ? () => (count > paths.length ? [...names, rest] : names) : undefined,
      };
    };
    const description = groups.map(({ reason, paths }) => paths[0] ?? explain(reason)[0]).join(', ');
    const total = groups.reduce((sum, { count }) => sum + Math.max(count, 1), 0);
    const row = { key: `${parent} skipped`, model, label, icon: 'eye-closed', children: () => groups.map(toNode) };
    return groups.length ? [{ ...row, description: total > groups.length ? `${description}, …` : description }] : [];
  }
}
