import { TestRepository } from '../support/repository';

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const commit = (ref, number, files, from = '') =>
  `commit ${ref}\nmark :${number}\ncommitter Bench <bench@example.com> ${1_700_000_000 + number * 60} +0000\n${data(`Change ${number}`)}${from && `from ${from}\n`}` +
  files.map(([path, content]) => `M 100644 inline ${path}\n${data(content)}`).join('');
const range = (length) => Array.from({ length }, (_, at) => at);

function imported(commands: string[]) {
  const repo = TestRepository.init();
  repo.git('config', 'gc.auto', '0');
  repo.feed(commands.join(''), 'fast-import', '--quiet');
  repo.git('pack-refs', '--all');
  repo.git('reset', '--quiet', '--hard');
  return repo;
}

export const filePath = (at) => `package-${Math.floor(at / 1000)}/module-${Math.floor(at / 50) % 20}/file-${at}.txt`;
export const spread = (count, total) => range(count).map((at) => filePath(Math.floor((at * total) / count)));

/** `few` changes 50 files that lie far apart, and `many` every fifth. */
export function manyFiles(total) {
  const version = (paths, name) => paths.map((path) => [path, `${name} of ${path}\n`.repeat(20)]);
  return imported([
    commit('refs/heads/main', 1, version(range(total).map(filePath), 'main')),
    commit('refs/heads/few', 2, version(spread(50, total), 'few'), ':1'),
    commit('refs/heads/many', 3, version(spread(total / 5, total), 'many'), ':1'),
  ]);
}

/** With 10,000 packed refs. `topic` changes the first line of 50 files that lie far apart. */
export function busyRepository(total) {
  const version = (paths, first) => paths.map((path) => [path, `${first}\n${`a line of ${path}\n`.repeat(19)}`]);
  return imported([
    commit('refs/heads/main', 1, version(range(total).map(filePath), 'main')),
    commit('refs/heads/topic', 2, version(spread(50, total), 'topic'), ':1'),
    ...range(10_000).map((at) => `reset refs/remotes/origin/task-${at}\nfrom :1\n\n`),
  ]);
}

/** A fifth are local branches, a tenth tags and the rest remote branches, each on a commit of its own. */
export function manyRefs(total, { shortNames = false } = {}) {
  const words = ['search', 'login', 'export', 'billing', 'cache', 'upload', 'profile'];
  const branch = (at) =>
    shortNames
      ? `task-${at}`
      : `task-${at}-${['fix', 'add', 'improve'][at % 3]}-${words[at % 7]}-${words[at % 5]}-handling`;
  const name = (at) =>
    at % 10 < 2 ? `heads/${branch(at)}` : at % 10 === 2 ? `tags/v1.${at}` : `remotes/origin/${branch(at)}`;
  const repo = imported([
    commit('refs/heads/main', 1, [['f', 'f']]),
    ...range(total).map((at) => commit(`refs/${name(at)}`, at + 2, [], ':1')),
  ]);
  return repo.remote('origin', {});
}

/** One commit in a hundred changes `watched.txt`. */
export function longHistory(total) {
  const changed = (at) => (at % 100 === 0 ? 'watched.txt' : `folder-${at % 20}/file-${at % 500}.txt`);
  return imported(range(total).map((at) => commit('refs/heads/main', at + 1, [[changed(at), `version ${at}\n`]])));
}

/**
 * Branches of two commits each, along 5,000 of main. A quarter are merged, a quarter squashed, a quarter squashed after
 * main changed the same file, and the rest open.
 */
export function manyBranches(total) {
  const commands: string[] = [];
  let [count, main] = [0, 0];
  const add = (ref, files, from) => (
    commands.push(commit(`refs/heads/${ref}`, ++count, files, from ? `:${from}` : '')),
    count
  );
  const onMain = (files) => (main = add('main', files, main));
  const text = (first, last) => `${first}\n${'line\n'.repeat(50)}${last}\n`;
  onMain(range(total).map((at) => [filePath(at), text('first', 'last')]));
  for (const at of range(total)) {
    const [edited, added] = [(first) => [filePath(at), text(first, 'edited')], [`new/${at}.txt`, `new ${at}\n`]];
    const tip = add(`task-${at}`, [added], add(`task-${at}`, [edited('first')], main));
    if (at % 4 === 0) main = tip;
    if (at % 4 === 2) onMain([[filePath(at), text('other', 'last')]]);
    if (at % 4 === 1 || at % 4 === 2) onMain([edited(at % 4 === 2 ? 'other' : 'first'), added]);
    for (const step of range(9)) onMain([[`folder-${step}/file-${at % 50}.txt`, `version ${at}\n`]]);
  }
  return imported(commands);
}
