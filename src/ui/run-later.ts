import { commands } from 'vscode';
import type { RepositoryModel } from './repositories/model';

/** One of our commands, as the action of a button. */
export function runLater(model: RepositoryModel, command: string, args: object = {}): () => unknown {
  return () => commands.executeCommand(`switchback.${command}`, { model, ...args });
}
