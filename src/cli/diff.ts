import { openWithEditorSettings, type Service } from '../checkout/command-line';
import { isWithin, refuse } from '../checkout/names';
import { momentPatch, timeline } from '../checkout/queries';
import type { Command } from './command';
import { changeLine, describeMoment, momentNamed, pathsIn } from './moments';
import { type Colour, paint, plainText } from './terminal';

async function usualStart(service: Service): Promise<string> {
  const [{ rows }, moments] = [await timeline(service), await service.moments()];
  const named = new Set(rows.flatMap(({ kind, from }) => (kind === 'checkpoint' || kind === 'turn' ? [from] : [])));
  const message = 'There is no checkpoint or prompt to start from. Name a moment from "switchback log".';
  return moments.find(({ id }) => named.has(id))?.id ?? refuse({ code: 'no-such-snapshot', message });
}

function forTerminal(patch: Buffer): string[] {
  const colours: Record<string, Colour> = { '+': 'green', '-': 'red', '@': 'cyan' };
  let isHeader = false;
  return plainText(patch.toString())
    .split('\n')
    .slice(0, -1)
    .map((line) => {
      isHeader = line.startsWith('diff ') || (isHeader && !line.startsWith('@@'));
      const colour = isHeader ? 'bold' : colours[line.charAt(0)];
      return colour ? paint(colour, line) : line;
    });
}

const LETTERS = { create: 'A', overwrite: 'M', delete: 'D' };

export const diff: Command = {
  usage: '[from] [to] [-- paths]',
  summary: 'Shows what changed between two moments',
  details:
    'A moment is an id, a label, a time or a prompt. By default it goes from the latest checkpoint or prompt to now.',
  words: [0, 2],
  takesPaths: true,
  options: ['name-status'],
  async run({ words: [start, end], paths, options }) {
    const { service } = await openWithEditorSettings(process.cwd());
    const from = start === undefined ? await usualStart(service) : await momentNamed(service, start);
    const to = end === undefined ? undefined : await momentNamed(service, end);
    const within = new Set(paths.length ? pathsIn(service, paths) : ['']);
    const changes = (await service.changes({ from, to })).filter(({ path }) => isWithin(within, path));
    const warnings = start === undefined ? [`Since ${await describeMoment(service, from)}`] : [];
    if (options.json || options['name-status'])
      return {
        data: changes,
        lines: changes.map(({ path, action }) => changeLine(action, `${LETTERS[action]}\t`, path)),
        warnings,
      };
    const patch = await momentPatch(
      service,
      changes.map(({ path }) => path),
      from,
      to,
    );
    // A pipe gets the very bytes, which `git apply` needs.
    return { data: changes, lines: process.stdout.isTTY ? forTerminal(patch) : [patch], warnings };
  },
};
