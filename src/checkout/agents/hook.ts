// What happens when an agent calls its hook: a moment in each working tree that the agent is about to touch.
import * as l10n from '@vscode/l10n';
import type { Places } from '../../git/run/repository';
import { ownOperations } from '../journal/removed-work';
import { problem } from '../problems';
import { realPath } from '../request-paths';
import { editorSettings } from '../snapshots/editor-settings';
import { forgetHookFailures, noteHookFailure } from '../snapshots/hook-failures';
import { asRefusal, Recorder } from '../snapshots/recorder';
import type { AgentEvent, Problem } from '../types';
import type { HookCall } from './events';
import { findWorkingTree, openWorkingTree } from './working-tree';

export { readHookCall } from './events';

const MOST_TREES = 8;

const tooSlow = (): Problem =>
  problem(
    'timeout',
    l10n.t('It took more than 5 seconds. Have git ignore large untracked folders, or lower the limits.'),
  );

async function takeMoment(tree: Places, event: AgentEvent | undefined): Promise<void> {
  const { repo, treeSettings } = await openWorkingTree(tree);
  const { isOff, agentText = true } = editorSettings(repo);
  if (isOff) return;
  const recorder = new Recorder(repo, ownOperations(repo));
  await recorder.take({ event: event && !agentText ? { ...event, text: undefined } : event, treeSettings });
}

/**
 * Never rejects, and says whether it found a working tree. Once `deadline` has resolved, it leaves what is unfinished and
 * the caller is to end the process.
 */
export async function answerHook({ event, places }: HookCall, deadline: Promise<void>): Promise<boolean> {
  const found = places.flatMap((place) => findWorkingTree(realPath(place)) ?? []);
  const trees = [...new Map(found.map((tree) => [tree.root, tree])).values()].slice(0, MOST_TREES);
  await Promise.allSettled(
    trees.map(async (tree) => {
      const taken = takeMoment(tree, event).catch((error: unknown) => asRefusal(error).problem);
      const failure = await Promise.race([taken, deadline.then(tooSlow)]);
      if (failure) await noteHookFailure(tree, failure);
      else forgetHookFailures(tree);
    }),
  );
  return trees.length > 0;
}
