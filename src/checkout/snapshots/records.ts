// The files of the store, as docs/formats.md describes them.
import * as v from 'valibot';
import { optional, array, string, number, boolean, tuple } from 'valibot';
import { inSlices, mapInSlices } from '../../system/slices';
import * as parts from '../store/schemas';
import { type Changes, emptyTables, type Header, type Rows, TABLES } from './moment';

/** Released: a change to this format needs a new version, and a migration that is tested on each fixture. */
export const FORMAT_VERSION = 2;

const { relativePath: path, objectId, time } = parts;
const version = v.literal(FORMAT_VERSION);
export const momentId = v.pipe(string(), v.regex(/^\d+-[0-9a-f]+$/));

export const keptPath = v.object({
  status: v.picklist(['untracked', 'ignored', 'edited', 'as-staged', 'unsure']),
  file: v.variant('kind', [parts.regularFile, parts.link, parts.absent, v.object({ kind: v.literal('not-kept') })]),
  index: v.union([
    v.picklist(['committed', 'not-kept']),
    array(v.object({ ...parts.indexEntry, content: optional(v.object(parts.digest)) })),
  ]),
  base: optional(objectId),
  typed: optional(array(number())),
});
export const skippedGroup = v.object({ count: number(), paths: array(string()) });

const ROWS: Record<keyof Rows, [key: v.GenericSchema, row: v.GenericSchema]> = {
  work: [path, keptPath],
  left: [string(), v.object({ reason: string(), keptIn: optional(momentId) })],
  skipped: [string(), skippedGroup],
  refs: [string(), v.object({ tip: objectId, settings: optional(v.record(string(), array(string()))) })],
};

const firstLine = v.object({
  version,
  parent: v.nullable(momentId),
  time,
  until: optional(time),
  head: parts.head,
  incoming: optional(array(objectId)),
  label: optional(string()),
  event: optional(
    v.object({ kind: string(), agent: optional(string()), session: optional(string()), text: optional(string()) }),
  ),
  dropped: optional(array(tuple([path, number()]))),
  intoGit: optional(array(tuple([path, momentId]))),
  explained: optional(array(string())),
  moved: optional(array(tuple([path, path]))),
  wipeFrom: optional(momentId),
});

/** `list/<id>.json`: the rows in which a moment differs from its parent, or all of them if it has none. */
export interface MomentRecord {
  parent: string | null;
  header: Header;
  changes: Changes;
}

type Row = [table: keyof Rows, key: string, row: unknown];
/** Rows by their text. Most rows stand in many records, and are checked and held once. */
export type KnownRows = Map<string, Row>;

const [OPENING, CLOSING] = [',"rows":[', ']}'];

/** A line for each row, so that `grep` finds all there is to know about a path. */
export async function serializeMoment({ parent, header, changes }: MomentRecord): Promise<string> {
  const rows: string[][] = [];
  for (const table of TABLES)
    rows.push(
      await mapInSlices<[string, unknown], string>(changes[table], ([key, row]) => JSON.stringify([table, key, row])),
    );
  const opening = JSON.stringify({ version: FORMAT_VERSION, parent, ...header }).slice(0, -1) + OPENING;
  return [opening, rows.flat().join(',\n'), CLOSING, ''].join('\n');
}

function parseRow(text: string): Row | undefined {
  try {
    const [table, key, row] = JSON.parse(text) as Row;
    const [keys, rows] = ROWS[table];
    return v.is(keys, key) && (row === null || v.is(rows, row)) ? [table, key, row ?? undefined] : undefined;
  } catch {
    return undefined;
  }
}

export async function parseMoment(text: string, known: KnownRows): Promise<MomentRecord | parts.Unreadable> {
  const [opening = '', ...lines] = text.trimEnd().split('\n');
  const isLaidOut = opening.endsWith(OPENING) && lines.pop() === CLOSING;
  const first = parts.parseStored(
    firstLine,
    FORMAT_VERSION,
    isLaidOut ? `${opening.slice(0, -OPENING.length)}}` : text,
  );
  if (typeof first === 'string' || !isLaidOut) return first === 'newer-version' ? first : 'damaged';
  const changes: Changes = emptyTables();
  let isWhole = true;
  await inSlices(lines.filter(Boolean), (line) => {
    const bare = line.endsWith(',') ? line.slice(0, -1) : line;
    const row = known.get(bare) ?? parseRow(bare);
    if (!row) return void (isWhole = false);
    known.set(bare, row);
    (changes[row[0]] as Map<string, unknown>).set(row[1], row[2]);
  });
  const { parent, ...header } = first;
  Reflect.deleteProperty(header, 'version');
  return isWhole ? { parent, header: header as Header, changes } : 'damaged';
}

const lostFile = v.object({
  path,
  /** `notice` raises one, `join` is named in one that something else raises, and `none` is only marked. */
  alarm: v.picklist(['notice', 'join', 'none']),
  /** To know the work when it returns: its `contentKey`, and the keys of some of the lines that went. */
  content: optional(string()),
  lines: array(number()),
  isTracked: optional(boolean()),
});
export type LostFile = v.InferInput<typeof lostFile>;

export const RECORDS = {
  /** `losses/<id>.json`: what went after the snapshot with that id. */
  mark: v.object({
    time,
    lost: array(lostFile),
    alongside: array(path),
    uncopied: array(string()),
    /** A reset that went with it. */
    reset: optional(v.object({ ref: string(), before: objectId, after: objectId, commits: number() })),
    /** What a coding agent was running. */
    command: optional(string()),
    /** The objects that bring it back. */
    copies: array(parts.digest.sha256),
    isTold: boolean(),
  }),
  /** How far the store has followed the tree. */
  present: v.object({
    moment: momentId,
    /** The moment since which the work has been as it is. Null on a clean tree. */
    snapshot: v.nullable(momentId),
    /** How many records stand between the moment and a whole one. */
    deltas: number(),
    /** The last of our own operations that was taken into account. */
    journal: optional(string()),
    /** What each coding agent is running, as far as its hooks have told. */
    commands: optional(array(v.object({ session: optional(string()), text: optional(string()), time }))),
    /** Stamps of what the refs and the ignore rules were read from. */
    refs: string(),
    rules: string(),
    upkeep: v.object({
      time: number(),
      limits: string(),
      momentsSince: number(),
      /** Of the whole store, and of its records and the past versions that nothing else has. */
      bytes: number(),
      soleBytes: number(),
    }),
  }),
  /** What the user has just saved or deleted in an editor, for other processes to know. */
  'by-hand': v.object({ paths: array(tuple([string(), string(), number()])) }),
  /** The editor's settings, for those who open the store without any. */
  limits: v.object({
    isOff: optional(boolean()),
    fileBytes: optional(number()),
    files: optional(number()),
    bytes: optional(number()),
    days: optional(number()),
    keepIgnored: optional(array(string())),
    secondCopy: optional(boolean()),
    agentText: optional(boolean()),
    /** The journal's retention. */
    history: optional(v.object({ days: optional(number()), bytes: optional(number()) })),
  }),
  /** Present while the agents' hook keeps failing. */
  'hook-failures': v.object({ count: number(), time, code: string(), message: string() }),
  /** Only in the state folder: what git last told the hook of a working tree. */
  confirmed: v.object({
    time,
    /** Of the repository's places, and of what the `configFiles` held. */
    stamp: string(),
    configFiles: array(string()),
    gitVersion: string(),
    objectFormat: v.picklist(['sha1', 'sha256']),
    treeSettings: v.object({
      filters: array(string()),
      hasMonitorProgram: boolean(),
      showsUntracked: boolean(),
      ignoresCase: boolean(),
      precomposesUnicode: boolean(),
      excludesFile: optional(string()),
      keepIgnored: array(string()),
    }),
  }),
  /** Tells this store's second copy from that of an earlier repository in the same place. */
  identity: v.object({ id: v.pipe(string(), v.regex(/^[0-9a-f]+$/)) }),
  /** Only in a second copy. */
  origin: v.object({ root: string(), time, days: number() }),
};

export type Records = { [Kind in keyof typeof RECORDS]: v.InferInput<(typeof RECORDS)[Kind]> };
export type Mark = Records['mark'];
export type Present = Records['present'];

export function parseRecord<Kind extends keyof Records>(kind: Kind, text: string): Records[Kind] | parts.Unreadable {
  const schema = v.object({ ...RECORDS[kind].entries, version });
  const record = parts.parseStored(schema, FORMAT_VERSION, text);
  if (typeof record === 'object') Reflect.deleteProperty(record, 'version');
  return record as Records[Kind] | parts.Unreadable;
}
