// Connecting and disconnecting: a change to an agent's settings is planned, shown, and then made exactly as shown.
import * as l10n from '@vscode/l10n';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { messageOf, problem, Refusal, refuse } from '../problems';
import { placeKey, stateFolder } from '../snapshots/place';
import { namesIn, OWNER_ONLY_FILE, OWNER_ONLY_FOLDER } from '../store/folders';
import { parseStored } from '../store/schemas';
import type { Problem } from '../types';
import { type Agent, type AgentId, AGENTS, findAgent } from './agents';
import { forgetConfirmed } from './confirmed';
import { addHook, hookCommands, misshapenPlace, parseSettings, removeHook, type Traces } from './hook-settings';
import { hasHookLauncher, hookCommand, type Installation, removeHookLauncher, writeHookLauncher } from './launchers';
import { readText, replaceText } from './text-files';

export interface Connection {
  agent: AgentId;
  name: string;
  file: string;
  /** `incomplete`: the hook is there, but not for each event or not as it works here. Connecting again mends it. */
  state: 'connected' | 'incomplete' | 'not-connected' | 'unreadable';
  problem?: Problem;
}

export interface ConnectionChange extends Pick<Connection, 'agent' | 'name' | 'file'> {
  kind: 'connect' | 'disconnect';
  /** The file's text. Undefined where there is no file. */
  before?: string;
  after?: string;
  /** What the user still has to do in the agent. */
  nextStep?: string;
  traces?: Traces;
}

const agentProblems = {
  unknown: (text: string) =>
    problem(
      'invalid-request',
      l10n.t('There is no agent "{0}". Choose one of: {1}.', text, AGENTS.map(({ id }) => id).join(', ')),
    ),
  notJson: (file: string, line: number) =>
    problem('unreadable-settings', l10n.t('Line {1} of {0} is not valid JSON. Correct it, and try again.', file, line)),
  misshapen: (file: string, place: string) =>
    problem(
      'unreadable-settings',
      l10n.t('{0} has no room for hooks at "{1}". Correct the file, and try again.', file, place),
    ),
  unreadable: (file: string, error: unknown) =>
    problem('unreadable-settings', l10n.t('{0} cannot be read.\n{1}', file, messageOf(error))),
  unwritable: (file: string, error: unknown) =>
    problem('cannot-save', l10n.t('{0} was not changed. Mend the cause, and try again.\n{1}', file, messageOf(error))),
  changed: (file: string) => problem('stale-plan', l10n.t('{0} has changed meanwhile. Try again.', file)),
};

/** `connections/<key>.json` in the state folder, one for each connected file. */
const NOTE = v.object({
  version: v.literal(1),
  blankFile: v.nullish(v.string()),
  blanks: v.record(v.string(), v.string()),
  addedVersion: v.optional(v.picklist(['alone', 'with-hooks'])),
  /** The outermost folder that was made for the file. */
  madeFolder: v.optional(v.string()),
});
const noteFile = (file: string): string => stateFolder('connections', `${placeKey(file)}.json`);

function readNote(file: string): v.InferInput<typeof NOTE> | undefined {
  const note = parseStored(NOTE, 1, readText(noteFile(file)) ?? '');
  return typeof note === 'object' ? note : undefined;
}

function readSettings(agent: Agent): { text: string | undefined; commands: unknown[][] } {
  const file = agent.settingsFile();
  let text: string | undefined;
  try {
    text = readText(file);
  } catch (error) {
    refuse(agentProblems.unreadable(file, error));
  }
  const json = parseSettings(text);
  if (json.faultyLine) refuse(agentProblems.notJson(file, json.faultyLine));
  const place = misshapenPlace(agent, json);
  if (place) refuse(agentProblems.misshapen(file, place));
  return { text, commands: hookCommands(agent, json) };
}

const isComplete = (agent: Agent, commands: unknown[][]): boolean =>
  commands.every((ofEvent) => ofEvent.includes(hookCommand(agent)));

const identify = (agent: Agent): Pick<Connection, 'agent' | 'name' | 'file'> => ({
  agent: agent.id,
  name: agent.name,
  file: agent.settingsFile(),
});

export function listConnections(): Connection[] {
  return AGENTS.map((agent): Connection => {
    try {
      const { commands } = readSettings(agent);
      if (!commands.flat().length) return { ...identify(agent), state: 'not-connected' };
      return {
        ...identify(agent),
        state: isComplete(agent, commands) && hasHookLauncher() ? 'connected' : 'incomplete',
      };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ...identify(agent), state: 'unreadable', problem: error.problem };
    }
  });
}

/** Changes nothing. Throws a `Refusal` for settings that it does not understand. */
export function planConnection(kind: ConnectionChange['kind'], name: string): ConnectionChange {
  const agent = findAgent(name) ?? refuse(agentProblems.unknown(name));
  const { text: before, commands } = readSettings(agent);
  const change = { ...identify(agent), kind, before };
  const without = before && commands.flat().length ? removeHook(agent, before, readNote(change.file)) : before;
  if (kind === 'disconnect') return { ...change, after: without };
  const nextStep =
    agent.id === 'codex'
      ? l10n.t('Codex skips the hook until you approve it: type /hooks in Codex.')
      : l10n.t('Restart {0} if it is running.', agent.name);
  if (isComplete(agent, commands)) return { ...change, after: before, nextStep };
  const { text: after, traces } = addHook(agent, without, hookCommand(agent));
  return { ...change, after, traces, nextStep };
}

/** Rejects with a `Refusal`, and leaves the file alone, unless that is still as it was planned from. */
export async function changeConnection(change: ConnectionChange, installation: Installation): Promise<void> {
  try {
    if (readText(change.file) !== change.before) refuse(agentProblems.changed(change.file));
    await (change.kind === 'connect' ? connect(change, installation) : disconnect(change));
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(agentProblems.unwritable(change.file, error));
  }
}

async function connect(change: ConnectionChange, installation: Installation): Promise<void> {
  const { file, traces } = change;
  await writeHookLauncher(installation);
  if (!traces) return;
  const madeFolder = mkdirSync(dirname(file), { recursive: true }) ?? readNote(file)?.madeFolder;
  mkdirSync(dirname(noteFile(file)), { recursive: true, mode: OWNER_ONLY_FOLDER });
  await replaceText(noteFile(file), JSON.stringify({ version: 1, ...traces, madeFolder }), OWNER_ONLY_FILE);
  await writeSettings(change);
}

async function disconnect(change: ConnectionChange): Promise<void> {
  const { file } = change;
  await writeSettings(change);
  const madeFolder = readNote(file)?.madeFolder;
  if (madeFolder) removeIfEmpty(dirname(file), madeFolder);
  rmSync(noteFile(file), { force: true });
  const isNeeded = listConnections().some(({ state }) => state === 'connected' || state === 'incomplete');
  if (!isNeeded && !namesIn(stateFolder('connections')).length) {
    removeHookLauncher();
    forgetConfirmed();
  }
  removeIfEmpty(stateFolder('connections'), stateFolder());
}

/** Settings are often a link into a repository of dotfiles. The link stays, and so do the permissions. */
async function writeSettings({ file, before, after }: ConnectionChange): Promise<void> {
  if (after === before) return;
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  if (after === undefined && !isLink) return rmSync(file);
  const target = isLink ? realpathSync.native(file) : file;
  if (existsSync(target)) accessSync(target, constants.W_OK);
  const mode = statSync(target, { throwIfNoEntry: false })?.mode ?? OWNER_ONLY_FILE;
  await replaceText(target, after ?? '{}\n', mode & 0o777);
}

/** From `folder` up to and with `outermost`. */
function removeIfEmpty(folder: string, outermost: string): void {
  try {
    for (let next = folder; next.startsWith(outermost); next = dirname(next)) rmdirSync(next);
  } catch {
    // It holds something else, or is gone.
  }
}
