import { basename, dirname, join, resolve } from 'node:path';
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { l10n } from 'vscode';
import { messageOf } from '../../checkout/problems';
import { emptyFolder } from '../../checkout/request-paths';
import { input } from '../parts/input';
import { iconButton } from '../parts/picker';
import type { RepositoryModel } from '../repositories/model';

/** A new or empty folder. The suggestion lies beside the repository. */
export async function askFolder({ repo }: RepositoryModel, title: string, name: string): Promise<string | undefined> {
  const expand = (text: string): string => resolve(repo.root, text.trim().replace(/^~(?=$|[\\/])/, homedir));
  for (let value = join(dirname(repo.root), `${basename(repo.root)}-${name.replace(/[^\p{L}\p{N}._-]+/gu, '-')}`); ;) {
    const answer = await input({
      title,
      prompt: l10n.t('A new or empty folder'),
      value,
      button: iconButton('folder-opened', l10n.t('Browse…')),
      check(text) {
        try {
          emptyFolder(repo, expand(text));
          return undefined;
        } catch (error) {
          return { error: messageOf(error) };
        }
      },
    });
    if (!answer?.pressed) return answer && expand(answer.text);
    const chosen = await vscode.window.showOpenDialog({
      title,
      canSelectFiles: false,
      canSelectFolders: true,
      defaultUri: vscode.Uri.file(dirname(repo.root)),
    });
    value = chosen?.[0]?.fsPath ?? answer.text;
  }
}
