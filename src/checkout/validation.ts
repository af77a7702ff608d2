import { problems, refuse } from './problems';
import type { FileHistoryQuery, Request, StaleQuery } from './types';

export const MOST_PATHS = 500_000;

interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const text: Rule = { expected: 'a string', accepts: isText };
const texts: Rule = {
  expected: 'an array of strings',
  accepts: (value) => Array.isArray(value) && value.every(isText),
};
const oneOf = (...values: unknown[]): Rule => ({
  expected: values.map(String).join(' | '),
  accepts: (value) => values.includes(value),
});
const or = (other: unknown, rule: Rule): Rule => ({
  ...rule,
  accepts: (value) => value === other || rule.accepts(value),
});
const optional = (rule: Rule): Rule => or(undefined, rule);

const flag = optional(oneOf(true, false));
const style = optional(oneOf('merge', 'diff3', 'zdiff3'));
const from = { source: optional(text), to: optional(oneOf('worktree', 'index', 'both')), followRenames: flag };
const leaving = {
  localChanges: optional(oneOf('keep', 'merge', 'park', 'discard')),
  leaveCommits: flag,
  conflictStyle: style,
  overwriteIgnored: flag,
  ignoreOtherWorktrees: flag,
  recurseSubmodules: flag,
};
const lineRanges: Rule = {
  expected: 'an array of { side, first, last }',
  accepts: (value) =>
    Array.isArray(value) &&
    value.every(
      (range: Record<string, unknown> | null) =>
        oneOf('current', 'source').accepts(range?.side) && [range?.first, range?.last].every(Number.isInteger),
    ),
};

const fileParts: Rule = {
  expected: 'an array of { path, hunks?, lines? }',
  accepts: (value) =>
    Array.isArray(value) &&
    value.every(
      (file: Record<string, unknown> | null) =>
        isText(file?.path) && optional(texts).accepts(file?.hunks) && optional(lineRanges).accepts(file?.lines),
    ),
};

const RULES: { [R in Request as R['kind']]: Record<Exclude<keyof R, 'kind'>, Rule> } = {
  switch: { target: text, detach: flag, guess: flag, fastForward: flag, fetch: flag, ...leaving },
  create: {
    name: text,
    startPoint: optional(text),
    force: flag,
    track: optional(oneOf('direct', 'inherit', false)),
    orphan: optional(oneOf('empty', 'keep-files')),
    ...leaving,
  },
  restore: {
    paths: optional(texts),
    pathspecs: optional(texts),
    listFile: optional(text),
    overlay: flag,
    ignoreUnmerged: flag,
    ignoreSkipWorktree: flag,
    recurseSubmodules: flag,
    ...from,
  },
  'restore-hunks': { path: text, hunks: optional(texts), lines: optional(lineRanges), ...from },
  'restore-parts': { files: fileParts, ...from },
  discard: { paths: texts, staged: flag },
  resolve: { paths: texts, side: oneOf('ours', 'theirs'), stage: flag, only: optional(oneOf('conflicts')) },
  reconflict: { paths: texts, style },
  export: { source: text, folder: text, paths: optional(texts) },
  sparse: { folders: or(null, texts), patterns: optional(texts) },
  branch: { name: text, startPoint: optional(text) },
  'delete-branches': { names: texts, leaveCommits: flag },
  'rename-branch': { name: text, newName: text },
  park: {},
  unpark: { id: text, conflictStyle: style },
  'drop-parked': { id: text },
  recover: { entry: text, file: text },
  'restore-snapshot': { id: text, paths: optional(texts), to: from.to },
  'recover-lost': { id: text, path: optional(text) },
  'add-worktree': { target: text, folder: text, detach: flag },
  'update-submodules': { paths: texts },
};

export function validateStaleQuery({ base, protect }: StaleQuery): void {
  if (!optional(text).accepts(base)) refuse(problems.invalidRequest('base', text.expected));
  if (!optional(texts).accepts(protect)) refuse(problems.invalidRequest('protect', texts.expected));
}

export function validateHistoryQuery(query: FileHistoryQuery): void {
  if (!texts.accepts(query?.paths)) refuse(problems.invalidRequest('paths', texts.expected));
  if (!optional(text).accepts(query.content) || query.content?.includes('\0'))
    refuse(problems.invalidRequest('content', 'a string without a NUL'));
}

/** Requests come from keybindings and plain JavaScript, where a misspelt value must not fall back to a destructive default. */
export function validate(request: Request): void {
  const kinds = oneOf(...Object.keys(RULES));
  if (!kinds.accepts((request as Request | undefined)?.kind)) refuse(problems.invalidRequest('kind', kinds.expected));
  for (const [field, rule] of Object.entries<Rule>(RULES[request.kind])) {
    const value = (request as Record<string, unknown>)[field];
    if (Array.isArray(value) && value.length > MOST_PATHS) refuse(problems.tooMany(field, MOST_PATHS));
    if (!rule.accepts(value)) refuse(problems.invalidRequest(field, rule.expected));
  }
}
