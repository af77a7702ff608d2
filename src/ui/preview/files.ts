import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { findSavedVersion, readSavedVersion } from '../../checkout/journal/history';
import { problems } from '../../checkout/problems';
import { readPatch } from '../../git/patches';
import { hasObject, objectSizes, readBlob } from '../../git/objects';
import { offline, type Repository } from '../../git/repository';
import { isRegularFile, SUBMODULE } from '../../git/trees';
import type { Repositories } from '../repositories/repositories';
import { parsePreviewUri, type Preview, SCHEME } from './uris';

const LARGEST_PREVIEW = 16 * 1024 * 1024;
const LONGEST_PATCH = 1024 * 1024;

const say = (text: string): Buffer => Buffer.from(`${text}\n`);
const tooLarge = (): Buffer =>
  say(l10n.t('This version is larger than 16 MiB, too large to preview. It can still be restored.'));
const notDownloaded = (): Buffer =>
  say(l10n.t('This partial clone has not downloaded this version. Restoring it, or opening its diff, downloads it.'));

async function read(repo: Repository, preview: Preview): Promise<Buffer> {
  switch (preview.kind) {
    case 'nothing':
      return Buffer.alloc(0);
    case 'saved': {
      const saved = await findSavedVersion(repo, preview.entry, preview.file);
      if (!saved) return say(problems.noSuchSavedFile().message);
      return saved.size > LARGEST_PREVIEW ? tooLarge() : readSavedVersion(repo, saved);
    }
    case 'patch': {
      const patch = await readPatch(offline(repo), preview, LONGEST_PATCH).catch(notDownloaded);
      if (patch.length > LONGEST_PATCH)
        return Buffer.concat([patch, say(`\n${l10n.t('The rest is left out of this preview.')}`)]);
      return patch.length ? patch : say(l10n.t('No difference.'));
    }
    case 'blob': {
      const { oid, path, download } = preview;
      if (preview.mode === SUBMODULE) return say(l10n.t('Submodule at commit {0}', oid));
      if (!download && !(await hasObject(repo, oid))) return notDownloaded();
      if (((await objectSizes(repo, [oid])).get(oid) ?? 0) > LARGEST_PREVIEW) return tooLarge();
      const content = await readBlob(
        download ? repo : offline(repo),
        oid,
        isRegularFile(preview) ? path : undefined,
      ).catch(() => readBlob(repo, oid));
      return content.length > LARGEST_PREVIEW ? tooLarge() : content;
    }
  }
}

/** Serves old versions as read-only files rather than text, so that the editor handles encodings and images itself. */
export class PreviewFiles implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;
  private readonly registration: vscode.Disposable;

  constructor(private readonly repositories: Repositories) {
    this.registration = vscode.workspace.registerFileSystemProvider(SCHEME, this, {
      isReadonly: true,
      isCaseSensitive: true,
    });
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const preview = parsePreviewUri(uri);
    await this.repositories.require();
    const model = this.repositories.all.find(({ repo }) => repo.root === preview?.root);
    if (!preview || !model) throw vscode.FileSystemError.FileNotFound(uri);
    return read(model.repo, preview);
  }

  stat(): vscode.FileStat {
    return { type: vscode.FileType.File, ctime: 0, mtime: 0, size: 0 };
  }

  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  readDirectory = refuseAccess;
  createDirectory = refuseAccess;
  writeFile = refuseAccess;
  delete = refuseAccess;
  rename = refuseAccess;

  dispose(): void {
    this.registration.dispose();
    this.changed.dispose();
  }
}

function refuseAccess(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}
