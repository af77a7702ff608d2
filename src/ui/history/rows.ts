import { env, l10n, ThemeColor, ThemeIcon } from 'vscode';
import type { HistoryEntry, Loss } from '../../checkout';
import { describeSnapshot, type SnapshotFile } from '../../checkout/internal';
import { type AgentSpan, countChanged, type HistoryRow, rowChanges, type Span } from '../../checkout/queries';
import { parentOf } from '../../checkout/names';
import { baseName, countFiles, joinParts, nameBases } from '../parts/text';
import type { TreeNode } from '../parts/tree-view';
import type { RepositoryModel } from '../repositories/model';
import { describeUncopied } from '../snapshots/loss-notice';
import { changedByRef } from './ref-files';
import { dayOf, describeRow, timeOfDay } from './row-text';

export type Page = <T>(
  key: string,
  items: T[],
  toNodes: (items: T[]) => TreeNode[] | Promise<TreeNode[]>,
) => Promise<TreeNode[]>;

const WARNING = new ThemeIcon('warning', new ThemeColor('list.warningForeground'));
const NAMED = new ThemeIcon('bookmark', new ThemeColor('charts.blue'));

function describeState(state: HistoryEntry['state']): [icon: string, note?: string] {
  const states: Record<typeof state, [string, string?]> = {
    done: ['circle-filled'],
    undone: ['circle-outline', l10n.t('undone')],
    unfinished: ['warning', l10n.t('did not finish')],
    running: ['loading~spin', l10n.t('running')],
    'rolled-back': ['circle-slash', l10n.t('rolled back')],
    damaged: ['error', l10n.t('skipped')],
    'newer-version': ['info', l10n.t('left alone')],
  };
  return states[state];
}

/** A row's menu follows the words of its `contextValue`: its kind, then `before` and `after` for the moments that it has. */
const contextOf = (kind: string, { from, to }: Span): string =>
  [kind, from && 'before', to && 'after'].filter(Boolean).join(' ');

/** Turns the History into the rows of its view. */
export class HistoryRows {
  constructor(
    private readonly model: RepositoryModel,
    private readonly page: Page,
  ) {}

  /** Under a heading for each day. */
  async nodes(rows: HistoryRow[]): Promise<TreeNode[]> {
    const nodes: TreeNode[] = [];
    let day: string | undefined;
    for (const row of rows) {
      const label = dayOf(row.time);
      if (label !== day) nodes.push({ key: `day ${(day = label)}`, model: this.model, label });
      nodes.push(await this.node(row));
    }
    return nodes;
  }

  private async node(row: HistoryRow): Promise<TreeNode> {
    const { model } = this;
    const { key, time, from, to, branch } = row;
    const { what, note, icon } = await describeRow(model, row);
    const when = joinParts(new Date(time).toLocaleString(env.language), branch);
    const node: TreeNode = {
      key,
      model,
      before: from,
      after: to,
      what,
      label: `${timeOfDay(time)}\u2002${what}`,
      description: note,
      tooltip: [what, note, when].filter(Boolean).join('\n'),
      icon,
      contextValue: contextOf(row.kind, row),
      command: to && 'switchback.showChanges',
    };
    switch (row.kind) {
      case 'operation':
        return { ...node, ...this.operation(row.entry, row) };
      case 'loss':
        return {
          ...node,
          ...this.loss(key, row.loss),
          icon: row.isQuiet ? 'history' : WARNING,
          contextValue: contextOf('snapshot', row),
          tooltip: `${explainLoss(row.loss)}\n${when}`,
        };
      case 'checkpoint':
        return { ...node, before: undefined, icon: NAMED, contextValue: 'checkpoint after' };
      case 'ref': {
        const { change, losses } = row;
        const children = async (): Promise<TreeNode[]> => {
          const changes = (await changedByRef(model, change)).map(({ path }) => path);
          const files = await this.page(key, changes, (some) =>
            some.map((path) => ({ ...this.file(key, path), change, command: 'switchback.showChanges' })),
          );
          return [...losses.flatMap((loss) => (loss.paths.length ? this.lossInside(key, loss) : [])), ...files];
        };
        const description = row.paths.length ? l10n.t('lost: {0}', nameBases([...new Set(row.paths)])) : note;
        return {
          ...node,
          change,
          id: change.id,
          description,
          icon: losses.some(({ reset }) => reset) ? WARNING : icon,
          command: 'switchback.showChanges',
          children,
        };
      }
      case 'turn': {
        const children = async (): Promise<TreeNode[]> => [
          ...(await this.changedFiles(row)),
          ...(await this.page(`${key} commands`, row.commands, (some) => this.commands(some))),
        ];
        return { ...node, others: row.others, children };
      }
      case 'burst':
        return from ? { ...node, children: () => this.changedFiles(row) } : node;
    }
  }

  /** One by one, because each may start git for its count. */
  private async commands(commands: AgentSpan[]): Promise<TreeNode[]> {
    const nodes: TreeNode[] = [];
    for (const command of commands) nodes.push(await this.command(command));
    return nodes;
  }

  private async command(command: AgentSpan & { text?: string }): Promise<TreeNode> {
    const { key, from, to, others, text = l10n.t('A command') } = command;
    const count = await countChanged(this.model.service, command);
    return {
      key,
      model: this.model,
      before: from,
      after: to,
      what: text,
      others,
      label: text.replace(/\s+/g, ' '),
      description: count ? countFiles(count) : undefined,
      tooltip: text,
      icon: 'terminal',
      contextValue: contextOf('command', command),
      command: 'switchback.showChanges',
      children: count ? () => this.changedFiles(command) : undefined,
    };
  }

  private file(parent: string, path: string, ...notes: (string | false | undefined)[]): TreeNode {
    const { model } = this;
    return {
      key: `${parent} ${path}`,
      model,
      paths: [path],
      label: baseName(path),
      description: joinParts(parentOf(path), ...notes),
      tooltip: path,
      icon: ThemeIcon.File,
      // Another scheme gives the file's icon without today's git colours.
      resourceUri: model.uriOf(path).with({ scheme: 'switchback-saved' }),
    };
  }

  private async changedFiles(span: Span): Promise<TreeNode[]> {
    const { key, from, to } = span;
    // It may have been thinned out since its row was drawn.
    const changes = await rowChanges(this.model.service, span).catch(() => []);
    const notes = { create: l10n.t('added'), delete: l10n.t('deleted'), overwrite: '' };
    return this.page(key, changes, (some) =>
      some.map(({ path, action }) => ({
        ...this.file(key, path, notes[action]),
        before: from,
        after: to,
        contextValue: 'changed',
        command: 'switchback.showChanges',
      })),
    );
  }

  private operation({ id, state, files }: HistoryEntry, span: Span): Partial<TreeNode> {
    const [icon, description] = describeState(state);
    const versions = {
      before: undefined,
      staged: l10n.t('staged version'),
      replaced: l10n.t('replaced by undo or redo'),
    };
    const toNodes = (shown: typeof files): TreeNode[] =>
      shown.map((file) => ({
        ...this.file(id, file.path, versions[file.version]),
        key: `${id} ${file.id}`,
        entry: id,
        file: file.id,
        contextValue: 'saved',
        command: 'switchback.openSavedFile',
      }));
    const children = files.length ? () => this.page(id, files, toNodes) : undefined;
    return { entry: id, icon, description, contextValue: contextOf(`entry ${state}`, span), children };
  }

  private lossInside(parent: string, loss: Loss): TreeNode {
    const key = `${parent} loss ${loss.snapshot}`;
    const label = l10n.t('Lost: {0}', nameBases(loss.paths));
    return {
      key,
      model: this.model,
      label,
      tooltip: explainLoss(loss),
      icon: WARNING,
      contextValue: 'snapshot',
      ...this.loss(key, loss),
    };
  }

  private loss(key: string, { snapshot: id, paths, alongside }: Loss): Partial<TreeNode> {
    const all = [...paths, ...alongside];
    const toNodes = ({ path, state, isStaged, hasStagedVersion }: SnapshotFile): TreeNode[] => {
      const row = (staged: boolean, ...notes: (string | false)[]): TreeNode => ({
        ...this.file(`${key} ${staged}`, path, ...notes),
        id,
        staged,
        contextValue: staged ? undefined : 'snapshot',
        command: 'switchback.openSnapshot',
      });
      const note = { changed: '', untracked: l10n.t('untracked'), deleted: l10n.t('deleted') }[state];
      return hasStagedVersion
        ? [row(false, note), row(true, l10n.t('staged version'))]
        : [row(false, note, isStaged && l10n.t('staged'))];
    };
    const children = async (): Promise<TreeNode[]> => {
      const { files } = await describeSnapshot(this.model.service, id).catch(() => ({ files: [] }));
      const named = new Set(all);
      return this.page(
        key,
        files.filter(({ path }) => named.has(path)),
        (some) => some.flatMap(toNodes),
      );
    };
    return { id, paths: all, command: 'switchback.openSnapshot', children };
  }
}

function explainLoss({ paths, uncopied, command }: Loss): string {
  const what = l10n.t(
    'Uncommitted changes in {0} left the tree, and git does not have them.',
    countFiles(paths.length),
  );
  return [what, command && l10n.t('The command was: {0}', command), uncopied && describeUncopied(uncopied)]
    .filter(Boolean)
    .join('\n');
}
