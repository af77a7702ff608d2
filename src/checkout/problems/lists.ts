import * as l10n from '@vscode/l10n';
import { problem, type ProblemMakers } from './problem';

/** A list file that cannot be read. */
export const listProblems = {
  listMissing: (file: string) =>
    problem('invalid-list', l10n.t('The list {0} does not exist. Check its name and try again.', file)),
  listNotAFile: (file: string) =>
    problem('invalid-list', l10n.t('{0} is not a plain file. Choose a file with one path on each line.', file)),
  listUnreadable: (file: string, cause: string) =>
    problem('invalid-list', l10n.t('The list {0} cannot be read. Check its name and permissions.\n{1}', file, cause)),
  listWithStatus: (line: number) =>
    problem(
      'invalid-list',
      l10n.t(
        'Line {0} of the list starts with a status, as from "git status --short" or "git diff --name-status". List the paths alone, as "git diff --name-only" does.',
        line,
      ),
    ),
  listTooLarge: () =>
    problem(
      'invalid-list',
      l10n.t('The list is larger than 64 MiB. Name folders instead of their files, or split it.'),
    ),
  listInUtf32: () => problem('invalid-list', l10n.t('The list is saved as UTF-32. Save it as UTF-8 and try again.')),
  listInCodePage: (line: number) =>
    problem(
      'invalid-list',
      l10n.t(
        'Line {0} of the list is not UTF-8, and its code page cannot be known. Save the list as UTF-8 and try again.',
        line,
      ),
    ),
  listWithOpenQuote: (line: number) =>
    problem(
      'invalid-list',
      l10n.t('Line {0} of the list opens a quote that it does not close. Correct it and try again.', line),
    ),
} satisfies ProblemMakers;
