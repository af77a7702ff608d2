import { Uri } from 'vscode';
import type { PatchRange, TreeEntry } from '../../checkout/internal';
import type { RepositoryModel } from '../repositories/model';

export const SCHEME = 'switchback';

export type Content =
  | { kind: 'nothing' }
  /** `source` is set where lines of this version can be restored; null is the index. */
  | ({ kind: 'blob'; download?: boolean; source?: string | null } & TreeEntry)
  | { kind: 'saved'; entry: string; file: string }
  | { kind: 'snapshot'; id: string; version: 'file' | 'staged' }
  /** A conflicted file with one side taken where the two clash. */
  | { kind: 'clashes'; side: 'ours' | 'theirs'; time: number }
  | { kind: 'listing'; id: number }
  | ({ kind: 'patch'; time: number } & PatchRange);

export type Preview = Content & { root: string; path: string };

export function previewUri(model: RepositoryModel, path: string, content: Content): Uri {
  const preview: Preview = { ...content, root: model.root, path };
  // With any other path than the real file's, the multi-diff editor shows a rename.
  return Uri.from({ scheme: SCHEME, path: model.uriOf(path.toWellFormed()).path, query: JSON.stringify(preview) });
}

export function parsePreviewUri(uri: Uri | undefined): Preview | undefined {
  return uri?.scheme === SCHEME ? (JSON.parse(uri.query) as Preview) : undefined;
}
