import * as vscode from 'vscode';
import type { Repositories } from '../repositories/repositories';
import { parsePreviewUri, SCHEME } from './uris';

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
    const model = this.repositories.all.find(({ root }) => root === preview?.root);
    if (!preview || !model) throw vscode.FileSystemError.FileNotFound(uri);
    return (await import('./contents')).readPreview(model.service, preview);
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
