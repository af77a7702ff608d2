import type { Git } from './runner';

export const MINIMUM_VERSION = '2.34';

/** The version that brought each option that is newer than the minimum. */
const INTRODUCED = { trackInherit: '2.35', zdiff3: '2.35', sparseSetCone: '2.35', hookRun: '2.36' };
export type Feature = keyof typeof INTRODUCED;

export async function readVersion(git: Git): Promise<string> {
  return /\d+\.\d+(\.\d+)?/.exec(await git.text(['version']))?.[0] ?? '0';
}

export function isAtLeast(version: string, wanted: string): boolean {
  return version.localeCompare(wanted, 'en', { numeric: true }) >= 0;
}

export function versionFor(feature: Feature): string {
  return INTRODUCED[feature];
}

export function supports({ version }: { version: string }, feature: Feature): boolean {
  return isAtLeast(version, INTRODUCED[feature]);
}
