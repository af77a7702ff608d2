import { commands, Disposable, type Extension, l10n, type LogOutputChannel } from 'vscode';
import { loadInOwnTurn } from '../checkout/names';
import type * as Commands from './commands';
import { hasForgottenRow } from './forgotten-rows';
import { loadService } from './load-service';
import { notify } from './parts/messages';
import { loadFormats } from './parts/text';
import { SHOW_MORE } from './parts/tree-view';
import type { Repositories } from './repositories/repositories';

interface Manifest {
  contributes: { commands: { command: string }[]; menus: { 'view/title': { command: string }[] } };
}

let loading: Promise<typeof Commands> | undefined;

/** In parts, which together would hold the host for too long. */
async function loadCommands(): Promise<typeof Commands> {
  await loadService();
  await loadInOwnTurn(() => import('./queries-ahead'));
  // A language tag that has no formats must not keep every command from running.
  await loadFormats().catch(() => undefined);
  return loadInOwnTurn(() => import('./commands'));
}

/** Registers the manifest's commands. Their code is loaded when the first one runs, which keeps activation short. */
export function registerCommands(
  extension: Extension<unknown>,
  repositories: Repositories,
  log: LogOutputChannel,
): Disposable {
  const handlers = new Map<string, (...given: never[]) => unknown>();
  const { contributes } = extension.packageJSON as Manifest;
  const inViewTitles = new Set(contributes.menus['view/title'].map(({ command }) => command));
  for (const { command } of contributes.commands) {
    const name = command.slice(command.lastIndexOf('.') + 1);
    handlers.set(command, async (...given) =>
      hasForgottenRow(command, given, inViewTitles.has(command))
        ? notify('warning', l10n.t('The list changed just then, so nothing was done. Choose the row again.'))
        : (await (loading ??= loadCommands())).invoke(repositories, name, given),
    );
  }
  handlers.set(
    'switchback.refresh',
    async () => void (await Promise.all(repositories.all.map((model) => model.refresh({ force: true })))),
  );
  handlers.set('switchback.connectAgent', async () =>
    (await loadInOwnTurn(() => import('./agents/connect'))).connectAgent(extension),
  );
  handlers.set('switchback.showLog', () => log.show());
  handlers.set(SHOW_MORE, (node: { showMore(): void }) => node.showMore());
  return Disposable.from(...Array.from(handlers, ([id, handler]) => commands.registerCommand(id, handler)));
}
