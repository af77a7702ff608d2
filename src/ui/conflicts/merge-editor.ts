import { commands } from 'vscode';
import type { Command } from '../invocation';

export const openMergeEditor: Command = async (model, { paths: [path] = [] }) => {
  if (path === undefined) return;
  // The built-in Git opens only a conflict that it has seen, and it may have been resting.
  await model.builtIn.status();
  await commands.executeCommand('git.openMergeEditor', model.uriOf(path));
};
