import { l10n } from 'vscode';
import type { TreeEntry } from '../../checkout/internal';
import type { Row } from '../parts/picker';
import { blob, showDiff } from '../preview/diffs';
import type { RepositoryModel } from '../repositories/model';

const MOST_ROWS = 200;

/** Files listed under a question. Moving to one shows what would become of it. */
export function fileRows(
  model: RepositoryModel,
  files: { path: string; to: TreeEntry | undefined; note?: string }[],
  group: string,
  source: string,
): Row<never>[] {
  const rows = files.slice(0, MOST_ROWS).map(({ path, to, note }): Row<never> => {
    const preview = (): Promise<void> => showDiff(model, path, blob(to), source);
    return {
      key: `${group} ${path}`,
      icon: to ? 'diff-modified' : 'diff-removed',
      label: path,
      description: note,
      group,
      preview,
      action: preview,
    };
  });
  return [...rows, ...restRow(files.length, group)];
}

/** As `fileRows`, where there is no other version to show. */
export function nameRows(paths: string[], group: string): Row<never>[] {
  const rows = paths.slice(0, MOST_ROWS).map((path) => ({ key: `${group} ${path}`, icon: 'file', label: path, group }));
  return [...rows, ...restRow(paths.length, group)];
}

function restRow(count: number, group: string): Row<never>[] {
  return count > MOST_ROWS ? [{ icon: 'ellipsis', label: l10n.t('and {0} more', count - MOST_ROWS), group }] : [];
}
