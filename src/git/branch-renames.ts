import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { PLAIN_LOG } from './commits';
import { logFormat } from './format';
import { BRANCHES } from './head';
import { hasRefFiles } from './ref-files';
import type { Repository } from './repository';
import { filterInSlices } from './slices';

/** A reflog line is stored, never translated. It is all that git keeps of a rename. */
const RENAMED = /^Branch: renamed ([^ ]+) to ([^ ]+)$/s;
const LINE = logFormat({ selector: '%gD', message: '%gs' });

/** The branches whose reflogs may have a line from `time` on. Reading every reflog would take seconds. */
async function branchesTouchedSince(repo: Repository, time: number): Promise<string[]> {
  if (!hasRefFiles(repo)) return repo.git.lines(['for-each-ref', '--format=%(refname)', BRANCHES]);
  const folder = join(repo.commonDir, 'logs', BRANCHES);
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const touched = await filterInSlices(names, (name) => {
    const stat = statSync(join(folder, name), { throwIfNoEntry: false });
    return Boolean(stat?.isFile() && stat.mtimeMs >= time);
  });
  return touched.map((name) => BRANCHES + name.replaceAll(sep, '/'));
}

/** Today's full names of the branches that were renamed after `time` (milliseconds), by the names that they had then. */
export async function renamesSince(repo: Repository, time: number): Promise<Map<string, string>> {
  const branches = await branchesTouchedSince(repo, time);
  if (!branches.length) return new Map();
  const walk = ['--walk-reflogs', '--date=unix', '--grep-reflog=^Branch: renamed ', '--basic-regexp'];
  const lines = await repo.git.fields([...PLAIN_LOG, LINE.argument, ...walk, '--ignore-missing', '--stdin', '--'], {
    input: branches.map((ref) => `${ref}\n`).join(''),
    exitCodes: [0, 128],
  });
  // Newest first, so each branch is traced back one name at a time. A copy has the lines too, but under another name.
  const formerNames = new Map<string, string>();
  for (const { selector, message } of LINE.parse(lines)) {
    const [, today = '', seconds] = /^(.*)@\{(\d+)\}$/s.exec(selector) ?? [];
    const [, from = '', to] = RENAMED.exec(message) ?? [];
    if (Number(seconds) >= Math.floor(time / 1000) && to === (formerNames.get(today) ?? today))
      formerNames.set(today, from);
  }
  return new Map(Array.from(formerNames, ([today, former]) => [former, today]));
}
