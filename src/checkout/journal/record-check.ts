import { FORMAT_VERSION, type JournalRecord } from './record';

type Check = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const text: Check = (value) => typeof value === 'string';
const number: Check = (value) => typeof value === 'number';
const matches =
  (pattern: RegExp): Check =>
  (value) =>
    typeof value === 'string' && pattern.test(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const list =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const anyOf =
  (...checks: Check[]): Check =>
  (value) =>
    checks.some((check) => check(value));
const shape = (fields: Record<string, Check>): Check => {
  const checks = Object.entries(fields);
  return (value) => isObject(value) && checks.every(([name, check]) => check(value[name]));
};
const pair = (check: Check): Check => optional(shape({ before: check, after: optional(check) }));

const oid = matches(/^[0-9a-f]{40,64}$/);
const mode = matches(/^[0-7]{6}$/);
// A record must never make us write outside the working tree.
const relativePath: Check = (value) =>
  typeof value === 'string' && !/^$|^\/|\0|(^|\/)\.\.(\/|$)|^\.git(\/|$)/i.test(value);
const copy = shape({ file: relativePath, offset: optional(number) });
const digest = { size: number, sha256: oid };
const head = shape({ ref: optional(matches(/^refs\//)), commit: optional(oid), files: optional(oid) });
const fileState = anyOf(
  shape({ kind: matches(/^file$/), mode: number, ...digest, copy: optional(copy) }),
  shape({ kind: matches(/^(absent|folder|untouched)$/) }),
  shape({ kind: matches(/^link$/), target: text }),
  shape({ kind: matches(/^blob$/), mode, oid }),
);

const isRecord = shape({
  version: (value) => value === FORMAT_VERSION,
  summary: shape({ kind: text, title: text }),
  time: (value) => typeof value === 'string' && !Number.isNaN(Date.parse(value)),
  startedAt: number,
  state: matches(/^(running|done|replaying|undone|rolled-back)$/),
  folder: optional(text),
  head: shape({ before: head, after: head }),
  paths: list(
    shape({ path: relativePath, file: pair(fileState), index: pair(list(shape({ mode, oid, stage: number }))) }),
  ),
  facets: list(
    shape({
      kind: matches(/^(branch|parked|sparse|submodule|worktree)$/),
      key: text,
      before: (value) => typeof value === 'object',
    }),
  ),
  blobs: (value) => isObject(value) && Object.values(value).every(shape({ ...digest, copy })),
  earlier: list(shape({ path: relativePath, file: fileState })),
});

export type Unreadable = 'damaged' | 'newer-version';

export function parseRecord(json: string): JournalRecord | Unreadable {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return 'damaged';
  }
  if (isObject(value) && typeof value.version === 'number' && value.version > FORMAT_VERSION) return 'newer-version';
  return isRecord(value) ? (value as JournalRecord) : 'damaged';
}
