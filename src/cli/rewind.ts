import type { Outcome, Plan, RequestOf } from '../checkout';
import { openWithEditorSettings, type Service } from '../checkout/command-line';
import { countCommits, nameSome, refuse, shortId } from '../checkout/names';
import { filesByEffect } from '../checkout/queries';
import { type Command, declined, misuse, resultOf } from './command';
import { betweenMoments, changeLine, countFiles, describeMoment, momentNamed, pathsIn } from './moments';
import { ask, confirm, isInteractive, plainLine, tell } from './terminal';

const WORDS = { overwrite: 'revert', delete: 'delete', create: 'bring back', staging: 'index only' };

function describePlan(plan: Plan, { branch }: RequestOf<'rewind'>): string[] {
  const { spared, leftCommits } = plan;
  return [
    ...filesByEffect(plan).flatMap(([effect, files]) =>
      files.map(({ path }) => changeLine(effect, `  ${WORDS[effect].padEnd(12)}`, path)),
    ),
    ...(spared ?? []).map((path) => `  leave       ${plainLine(path)} (that moment has no copy)`),
    ...(branch ? ['  HEAD and its branch will be where they were.'] : []),
    ...(leftCommits?.length
      ? [`  Only undo keeps ${countCommits(leftCommits.length)}: ${nameSome(leftCommits.map(shortId))}`]
      : []),
  ];
}

async function askAboutHead(message: string): Promise<boolean> {
  tell(plainLine(message));
  const answer = await ask('The [b]ranch too, or only the [f]iles?');
  return ['b', 'branch'].includes(answer) || (['f', 'files'].includes(answer) ? false : declined());
}

/** Ctrl+C rolls it back, and does not leave it half done. */
async function runInterruptibly(service: Service, request: RequestOf<'rewind'>, expect: Plan): Promise<Outcome> {
  const interruption = new AbortController();
  process.on('SIGINT', () => interruption.abort());
  return service.run(request, { expect, signal: interruption.signal });
}

export const rewind: Command = {
  usage: '<moment> [-- paths]',
  summary: 'Makes the files as they were at a moment',
  details:
    'A moment is an id, a label, a time or a prompt. It shows the plan and asks; with no terminal it needs --yes.',
  words: [1, Infinity],
  takesPaths: true,
  options: ['branch', 'files', 'dry-run', 'yes'],
  async run({ words, paths: given, options }) {
    if (options.branch && (options.files || given.length)) misuse('--branch goes with neither --files nor paths.');
    const opened = await openWithEditorSettings(process.cwd());
    const { service } = opened;
    const id = await momentNamed(service, words.join(' '));
    const paths = given.length ? pathsIn(service, given).map((path) => path || '.') : undefined;
    // The plan names the commits that would be left, and the undo entry keeps them.
    const requestFor = (branch: boolean | undefined): RequestOf<'rewind'> => ({
      kind: 'rewind',
      id,
      paths,
      branch,
      leaveCommits: branch,
    });
    const asks = isInteractive() && !options.yes && !options['dry-run'];

    let request = requestFor(options.branch ?? (options.files ? false : undefined));
    let plan = await service.plan(request);
    if (plan.problem?.code === 'head-moved') {
      if (!asks) refuse({ ...plan.problem, message: `${plan.problem.message} Add --branch or --files.` });
      plan = await service.plan((request = requestFor(await askAboutHead(plan.problem.message))));
    }
    if (plan.problem) refuse(plan.problem);

    const when = await describeMoment(service, id);
    const steps = describePlan(plan, request);
    const lines = steps.length ? [`Rewinding to ${when}:`, ...steps] : [`Nothing has changed since ${when}.`];
    if (options['dry-run']) return { data: plan, lines };
    if (!options.yes && (plan.changes.length || request.branch)) {
      const problem = {
        code: 'needs-yes',
        message: 'Nothing was changed. There is no terminal to ask on, so add --yes.',
      };
      if (!asks)
        return {
          data: { status: 'refused', problem, notices: [], changes: plan.changes },
          lines: [],
          warnings: lines,
          problem,
        };
      tell(...lines);
      if (!(await confirm('Rewind?'))) declined();
    }
    const outcome = await betweenMoments(opened, () => runInterruptibly(service, request, plan));
    const done = `Rewound to ${when}: ${countFiles(outcome.changes ?? plan.changes)}. "switchback undo" takes that back.`;
    return resultOf(outcome, outcome.entry ? [...(asks ? [] : lines), done] : [`Nothing to rewind to ${when}.`]);
  },
};
