import { commands } from 'vscode';
import type { ConflictedFile } from '../../checkout';
import { isRegularFile } from '../../git/trees';
import type { Command } from '../invocation';

export function canUseMergeEditor({ ours, theirs }: ConflictedFile): boolean {
  return isRegularFile(ours.version) && isRegularFile(theirs.version);
}

export const openMergeEditor: Command = async (model, { paths: [path] = [] }) => {
  if (path !== undefined) await commands.executeCommand('git.openMergeEditor', model.uriOf(path));
};
