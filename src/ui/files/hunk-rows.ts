import { l10n } from 'vscode';
import type { Hunk } from '../../checkout';

export function describeHunk({ current, source }: Hunk): { label: string; description: string; detail: string } {
  const last = current.line + current.lines.length - 1;
  const sample = (sign: string, lines: string[]): string[] =>
    lines
      .filter((line) => line.trim())
      .slice(0, 1)
      .map((line) => `${sign} ${line.trim().slice(0, 40)}`);
  return {
    label: !current.lines.length
      ? l10n.t('Before line {0}', current.line)
      : last === current.line
        ? l10n.t('Line {0}', last)
        : l10n.t('Lines {0}–{1}', current.line, last),
    description: `+${source.lines.length} −${current.lines.length}`,
    detail: [...sample('−', current.lines), ...sample('+', source.lines)].join('   '),
  };
}
