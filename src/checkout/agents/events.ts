// Reads what an agent sends to its hook. Nothing in it can be relied on to be there, or to have its type.
import { createHash } from 'node:crypto';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { AgentEvent } from '../types';
import { AGENTS, findAgent } from './agents';

export interface HookCall {
  /** Absent where the agent's message cannot be understood. The work is kept all the same. */
  event?: AgentEvent;
  /** The folders and files that the agent works in. */
  places: string[];
}

type Fields = Record<string, unknown>;

const MOST_CHARACTERS = 200;
const KINDS = new Map(AGENTS.flatMap(({ events }) => Object.entries(events).map(([kind, name]) => [name, kind])));
/** Any other tool may write. */
const READING_TOOLS = new Set(
  [
    ...['Read', 'Grep', 'Glob', 'LS', 'WebFetch', 'WebSearch', 'TodoWrite', 'SemanticSearch', 'ReadLints'],
    ...['read_file', 'read_many_files', 'list_directory', 'list_dir', 'grep_search', 'file_search', 'semantic_search'],
    ...['web_fetch', 'web_search', 'fetch_webpage', 'view_image', 'update_plan', 'manage_todo_list', 'get_errors'],
    ...['get_terminal_output', 'get_changed_files'],
  ].map((name) => name.toLowerCase()),
);
const FILE_FIELDS = ['file_path', 'filePath', 'notebook_path', 'path', 'files'];
const FOLDER_FIELDS = ['workdir', 'dir_path', 'working_directory', 'cwd'];
const PATCHED_FILE = /^\*\*\* (?:Add|Update|Delete) File: (.+)$/gm;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});
const textsOf = (...values: unknown[]): string[] =>
  values.flat().filter((value): value is string => typeof value === 'string' && value !== '');

function cut(text: string | undefined): string | undefined {
  const start = text?.trim().slice(0, 2 * MOST_CHARACTERS) ?? '';
  return Array.from(start).slice(0, MOST_CHARACTERS).join('').toWellFormed() || undefined;
}

/** Cursor and VS Code also run the hooks in Claude Code's settings. */
function nameOfSender(message: Fields, connectedAs = ''): string | undefined {
  if ('cursor_version' in message) return findAgent('cursor')?.name;
  const isEditor = connectedAs === 'claude' && 'timestamp' in message && !('permission_mode' in message);
  return findAgent(isEditor ? 'vscode' : connectedAs)?.name;
}

function senderOf(message: Fields, connectedAs: string | undefined): Pick<AgentEvent, 'agent' | 'session'> {
  const [id] = textsOf(message.conversation_id, message.session_id, message.sessionId);
  const session = id && createHash('sha1').update(id).digest('hex').slice(0, 8);
  return { agent: nameOfSender(message, connectedAs), ...(session && { session }) };
}

/** Cursor spells a drive as in a URL. */
const asPath = (place: string): string => (sep === '\\' ? place.replace(/^\/(?=[a-z]:)/i, '') : place);

function describeTool(tool: string, input: Fields, folder: string): { text: string; places: string[] } {
  const [body] = textsOf(input.command, input.input, input.patch);
  const isPatch = body?.startsWith('*** Begin Patch');
  const named = isPatch
    ? Array.from(body?.matchAll(PATCHED_FILE) ?? [], ([, file = '']) => file)
    : textsOf(...FILE_FIELDS.map((field) => input[field]));
  const files = named.map((file) => resolve(folder, asPath(file)));
  const shown = files.map((file) => {
    const below = relative(folder, file);
    return below.startsWith('..') || isAbsolute(below) ? file : below.replaceAll(sep, '/');
  });
  const command = isPatch || files.length ? '' : textsOf(input.command).join(' ');
  const folders = textsOf(...FOLDER_FIELDS.map((field) => input[field])).map((place) => resolve(folder, asPath(place)));
  return { text: command || `${tool} ${shown.join(', ')}`, places: [...folders, ...files] };
}

/** Undefined where there is nothing to do. */
export function readHookCall(input: string, connectedAs: string | undefined, ownFolder: string): HookCall | undefined {
  // This also takes off the byte order mark that comes on Windows.
  const text = input.trimStart();
  if (!text.startsWith('{')) return undefined;
  let message: Fields;
  try {
    message = JSON.parse(text) as Fields;
  } catch {
    return { places: [ownFolder] };
  }
  const given = textsOf(message.cwd, message.workspace_roots).map((place) => resolve(ownFolder, asPath(place)));
  const places = given.length ? given : [ownFolder];
  const [name = ''] = textsOf(message.hook_event_name, message.hookEventName);
  const kind = KINDS.get(name) as AgentEvent['kind'] | undefined;
  if (!kind) return { places };
  const sender = senderOf(message, connectedAs);
  if (kind === 'stop') return { places, event: { kind, ...sender } };
  if (kind === 'prompt')
    return { places, event: { kind, ...sender, text: cut(/\S.*/.exec(textsOf(message.prompt)[0] ?? '')?.[0]) } };
  const [tool = ''] = textsOf(message.tool_name);
  if (READING_TOOLS.has(tool.toLowerCase())) return undefined;
  const described = describeTool(tool, fieldsOf(message.tool_input), places[0] as string);
  return { places: [...places, ...described.places], event: { kind, ...sender, text: cut(described.text) } };
}
