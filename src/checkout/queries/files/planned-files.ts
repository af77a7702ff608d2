import type { Change, Plan, PlannedVersion } from '../../types';

export type PlannedFile = Change & PlannedVersion;

/** Each change of a plan, with the two sides of its diff. Previews have no other way to a version. */
export function plannedFiles({ changes, versions = [] }: Plan): PlannedFile[] {
  const byPath = new Map(versions.map((version) => [version.path, version]));
  return changes.map((change) => ({ ...change, ...byPath.get(change.path) }));
}

export type Effect = Change['action'] | 'staging';

/** A file whose bytes stay as they are is neither reverted nor deleted. */
export function filesByEffect(plan: Plan): [Effect, PlannedFile[]][] {
  const effectOf = ({ action, from }: PlannedFile): Effect => (from === undefined ? action : 'staging');
  const files = plannedFiles(plan);
  return (['overwrite', 'delete', 'create', 'staging'] as const)
    .map((effect): [Effect, PlannedFile[]] => [effect, files.filter((file) => effectOf(file) === effect)])
    .filter(([, some]) => some.length);
}
