import * as l10n from '@vscode/l10n';
import { shortId } from '../git/commits';
import type { GitOperation } from '../git/in-progress';
import { shortName } from '../git/refs';
import { MINIMUM_VERSION } from '../git/version';
import type { Problem } from './types';

/** Thrown before anything has changed. */
export class Refusal extends Error {
  readonly code: string;

  constructor(readonly problem: Problem) {
    super(problem.message);
    this.code = problem.code;
  }
}

export function refuse(problem: Problem): never {
  throw new Refusal(problem);
}

export function nameSome(names: readonly string[], most = 3): string {
  const shown = names
    .slice(0, most)
    .map((name) => name.toWellFormed() || '.')
    .join(', ');
  return names.length > most ? l10n.t('{0} and {1} more', shown, names.length - most) : shown;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

type Extra = Omit<Problem, 'code' | 'message'>;
export const problem = (code: string, message: string, extra?: Extra): Problem => ({ code, message, ...extra });

/** Every refusal and failure of the service: its cause, then a next step. */
export const problems = {
  gitMissing: (path: string) =>
    problem(
      'git-missing',
      l10n.t('Git could not be started as "{0}". Install git, or set git.path to where it is.', path),
    ),
  gitTooOld: (version: string) =>
    problem('git-too-old', l10n.t('Git {0} is too old. Install git {1} or later.', version, MINIMUM_VERSION)),
  notARepository: (folder: string, output: string) =>
    problem(
      'not-a-repository',
      l10n.t('Git cannot open {0} as a working tree. Open a folder in a repository that you own.\n{1}', folder, output),
      { folder, output },
    ),
  disposed: () => problem('disposed', l10n.t('This checkout service was disposed. Open it again.')),
  unsupported: (option: string, version: string) =>
    problem(
      'unsupported',
      l10n.t('{0} needs git {1} or later. Update git, or choose another option.', option, version),
    ),
  invalidRequest: (field: string, expected: string) =>
    problem('invalid-request', l10n.t('The request is not valid: "{0}" must be {1}.', field, expected)),
  tooMany: (field: string, limit: number) =>
    problem(
      'too-many',
      l10n.t('A request can hold at most {0} {1}. Name their folders instead, or split the list.', limit, field),
    ),

  localChanges: (paths: string[]) =>
    problem(
      'local-changes',
      l10n.t(
        'Your uncommitted changes to {0} are in the way. Bring them along, park them or discard them.',
        nameSome(paths),
      ),
      { paths },
    ),
  changesInTheWay: (paths: string[]) =>
    problem(
      'local-changes',
      l10n.t('Your uncommitted changes to {0} are in the way. Commit, park or discard them first.', nameSome(paths)),
      { paths },
    ),
  cannotMerge: (paths: string[]) =>
    problem(
      'local-changes',
      l10n.t(
        '{0} is a file on one side and a folder on the other, so it cannot be merged. Park the changes or move it away.',
        nameSome(paths),
      ),
      { paths },
    ),
  cannotPark: (paths: string[]) =>
    problem(
      'local-changes',
      l10n.t('Another repository is in the way at {0}, and it cannot be parked. Move it away first.', nameSome(paths)),
      { paths },
    ),
  submoduleWork: (paths: string[]) =>
    problem(
      'local-changes',
      l10n.t('Work inside the submodule {0} is in the way. Commit it to a branch there, or stash it.', nameSome(paths)),
      { paths, folder: paths[0] },
    ),
  needsDetach: (target: string, commit: string, refs: string[]) =>
    problem(
      'needs-detach',
      l10n.t('"{0}" is not a local branch. Create a branch there, or switch with a detached HEAD.', target),
      { commits: [commit], refs },
    ),
  wouldLeaveCommits: (commits: string[], refs?: string[]) =>
    problem(
      'would-leave-commits',
      l10n.t(
        'No branch or tag would keep {0}. Create a branch there first, or confirm leaving.',
        nameSome(commits.map(shortId)),
      ),
      { commits, refs },
    ),
  unknownRevision: (text: string) =>
    problem(
      'unknown-revision',
      l10n.t('"{0}" is not a branch, tag or commit here. Check the spelling, or fetch first.', text),
    ),
  noPreviousBranch: () =>
    problem('unknown-revision', l10n.t('Git remembers no earlier branch here. Pick a branch by name.')),
  noCommits: () =>
    problem('unknown-revision', l10n.t('This branch has no commits yet. Make the first commit, then try again.')),
  ambiguousRemote: (name: string, refs: string[]) =>
    problem(
      'ambiguous-remote',
      l10n.t(
        'Several remotes have a branch "{0}": {1}. Pick one, or set checkout.defaultRemote.',
        name,
        nameSome(refs.map(shortName)),
      ),
      { refs },
    ),
  invalidName: (name: string) =>
    problem(
      'invalid-name',
      l10n.t(
        '"{0}" is not a valid branch name. Leave out spaces, ~ ^ : ? * [ \\ and "..", and start with a letter or digit.',
        name,
      ),
    ),
  nameClash: (name: string, ref: string) =>
    problem(
      'invalid-name',
      l10n.t('"{0}" cannot exist beside the branch "{1}". Choose another name.', name, shortName(ref)),
      { refs: [ref] },
    ),
  cannotTrack: (start: string) =>
    problem(
      'invalid-request',
      l10n.t('"{0}" is not a branch, so it cannot be tracked. Start from a branch, or turn tracking off.', start),
    ),
  branchExists: (ref: string) =>
    problem(
      'branch-exists',
      l10n.t('A branch named "{0}" already exists. Switch to it, or choose another name.', shortName(ref)),
      { refs: [ref] },
    ),
  branchTracksOther: (ref: string, remote: string) =>
    problem(
      'branch-exists',
      l10n.t(
        'The local branch "{0}" exists but does not track {1}. Switch to it, or create a branch with another name.',
        shortName(ref),
        shortName(remote),
      ),
      { refs: [ref, remote] },
    ),
  notFastForward: (ref: string, remote: string) =>
    problem(
      'diverged',
      l10n.t(
        '"{0}" has commits that {1} lacks, so it cannot be fast-forwarded. Merge or rebase instead.',
        shortName(ref),
        shortName(remote),
      ),
      { refs: [ref, remote] },
    ),
  heldByWorktree: (ref: string, folder: string, exists: boolean) =>
    problem(
      'held-by-worktree',
      exists
        ? l10n.t(
            '"{0}" is checked out in another worktree, {1}. Open that folder, or detach at the branch.',
            shortName(ref),
            folder,
          )
        : l10n.t(
            '"{0}" is held by a worktree whose folder is gone ({1}). If it was deleted, run "git worktree prune"; if it was moved, "git worktree repair".',
            shortName(ref),
            folder,
          ),
      { refs: [ref], folder },
    ),
  checkedOutHere: (ref: string) =>
    problem(
      'held-by-worktree',
      l10n.t(
        '"{0}" is checked out here, and a branch can be in one worktree only. Detach at it instead.',
        shortName(ref),
      ),
      { refs: [ref] },
    ),
  inProgress: (operation: GitOperation) =>
    problem(
      'operation-in-progress',
      l10n.t('A git {0} is in progress. Finish it, or run "git {0} --abort", and try again.', operation),
    ),
  unmerged: (paths: string[]) =>
    problem('unmerged', l10n.t('There are unresolved conflicts in {0}. Resolve them first.', nameSome(paths)), {
      paths,
    }),

  noPaths: () =>
    problem('no-such-path', l10n.t('No path was given. Name at least one file or folder; "." means everything.'), {
      paths: [],
    }),
  noSuchPath: (paths: string[]) =>
    problem(
      'no-such-path',
      l10n.t(
        'Git knows no file that matches {0} in this source. Check the spelling, or pick another source.',
        nameSome(paths),
      ),
      { paths },
    ),
  notAFolder: (paths: string[]) =>
    problem(
      'no-such-path',
      l10n.t('{0} is not a folder that a sparse checkout can name. Choose a folder below the root.', nameSome(paths)),
      { paths },
    ),
  badPattern: (pattern: string, output: string) =>
    problem(
      'no-such-path',
      l10n.t('Git cannot read the pattern {0}. Correct it and try again.\n{1}', pattern, output),
      { paths: [pattern], output },
    ),
  notConflicted: (paths: string[]) =>
    problem('no-such-path', l10n.t('There is no conflict in {0}. Pick a conflicted file.', nameSome(paths)), { paths }),
  neverConflicted: (paths: string[]) =>
    problem(
      'no-such-path',
      l10n.t(
        'Git remembers no conflict in {0}. Pick a file that the current merge had a conflict in.',
        nameSome(paths),
      ),
      { paths },
    ),
  outsideRepository: (paths: string[]) =>
    problem(
      'outside-repository',
      l10n.t(
        '{0} is outside the working tree, or behind a symbolic link. Give a path inside the repository.',
        nameSome(paths),
      ),
      { paths },
    ),
  insideGitDirectory: (folder: string) =>
    problem('outside-repository', l10n.t("{0} is inside git's own directory. Choose another folder.", folder), {
      folder,
    }),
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
  outsideSparse: (paths: string[]) =>
    problem(
      'outside-sparse',
      l10n.t(
        '{0} is outside the sparse checkout, or marked skip-worktree. Widen the checkout, or restore it anyway.',
        nameSome(paths),
      ),
      { paths },
    ),
  handWrittenPatterns: () =>
    problem(
      'sparse-patterns',
      l10n.t(
        'This sparse checkout uses hand-written patterns, which Switchback leaves alone. Edit them, or return to the full checkout first.',
      ),
    ),
  wholeFileOnly: (path: string) =>
    problem(
      'whole-file-only',
      l10n.t('{0} can only be restored whole: it is binary, UTF-16, a link, very large, or missing on one side.', path),
      { paths: [path] },
    ),
  folderNotEmpty: (folder: string) =>
    problem('folder-not-empty', l10n.t('{0} is not an empty folder. Choose an empty or a new one.', folder), {
      folder,
    }),
  nothingToPark: () => problem('nothing-to-park', l10n.t('There are no uncommitted changes to park.')),
  noSuchParkedSet: () =>
    problem('no-such-parked-set', l10n.t('These parked changes are gone. They were applied or dropped elsewhere.')),
  noSuchSavedFile: () =>
    problem('no-such-path', l10n.t('The history no longer has this saved file. It has expired or was cleared.')),

  locked: (file: string) =>
    problem(
      'locked',
      l10n.t('Another git process holds {0}. Wait for it and try again. If none is running, delete that file.', file),
      { paths: [file] },
    ),
  journalBusy: () =>
    problem('locked', l10n.t('Another window is changing this working tree. Wait for it and try again.')),
  stalePlan: (paths: string[]) =>
    problem(
      'stale-plan',
      l10n.t('{0} changed since the preview, so nothing was done. Look again and repeat.', nameSome(paths)),
      { paths },
    ),
  notNextEntry: () =>
    problem(
      'stale-plan',
      l10n.t(
        'That is no longer the latest operation. Undo the later ones first, or bring back single files from the History view.',
      ),
    ),
  changedSince: (paths: string[]) =>
    problem(
      'changed-since',
      l10n.t(
        '{0} changed after this operation. Going on saves those changes first, so the opposite step brings them back.',
        nameSome(paths),
      ),
      { paths },
    ),
  movedSince: (names: string[]) =>
    problem(
      'changed-since',
      l10n.t(
        '{0} has moved on since this operation. Going on keeps every later commit.',
        nameSome(names.map(shortName)),
      ),
      { refs: names },
    ),
  laterCommits: (commits: string[]) =>
    problem(
      'changed-since',
      l10n.t(
        'No branch keeps {0}, committed since this operation. Create a branch there first.',
        nameSome(commits.map(shortId)),
      ),
      { commits },
    ),
  nothingToUndo: () => problem('nothing-to-undo', l10n.t('There is nothing to undo.')),
  nothingToRedo: () => problem('nothing-to-undo', l10n.t('There is nothing to redo.')),
  tooLarge: (bytes: number, paths: string[]) =>
    problem(
      'too-large',
      l10n.t(
        'An undo copy of {0} would take {1} GiB, over the limit of 2 GiB. Move the large files away, or go on without undo.',
        nameSome(paths),
        (bytes / 2 ** 30).toFixed(1),
      ),
      { paths },
    ),
  mergeNeedsUndo: () =>
    problem('too-large', l10n.t('Changes cannot be brought along without an undo copy. Park them instead.')),
  cannotSave: (error: unknown) =>
    problem(
      'cannot-save',
      l10n.t(
        'The undo copy could not be saved, so nothing was changed. Free some space or check the permissions.\n{0}',
        messageOf(error),
      ),
    ),
  copyLost: (paths: string[]) =>
    problem(
      'damaged-record',
      l10n.t(
        'The saved version of {0} is damaged or gone, so nothing was changed. Going on leaves it out.',
        nameSome(paths),
      ),
      { paths },
    ),

  cancelled: () => problem('cancelled', l10n.t('Cancelled. Nothing was changed.')),
  gitFailed: (error: unknown) =>
    problem('git-failed', l10n.t('Git could not finish, and your files are as they were.\n{0}', messageOf(error)), {
      output: messageOf(error),
    }),
  brokeOff: (error: unknown) =>
    problem(
      'unfinished',
      l10n.t('The operation broke off half-way. Fix the cause, then run Undo to roll it back.\n{0}', messageOf(error)),
      { output: messageOf(error) },
    ),
  brokeOffWithoutUndo: (error: unknown) =>
    problem(
      'unfinished',
      l10n.t(
        'The operation broke off, and without an undo copy it cannot be rolled back. Check Source Control.\n{0}',
        messageOf(error),
      ),
      { output: messageOf(error) },
    ),
} satisfies Record<string, (...args: never[]) => Problem>;

export function countCommits(count: number): string {
  return count === 1 ? l10n.t('1 commit') : l10n.t('{0} commits', count);
}
