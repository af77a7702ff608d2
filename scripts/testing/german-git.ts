import { spawnSync } from 'node:child_process';

/**
 * The variables under which git speaks German, if it can. LANGUAGE counts only beside a locale that is installed, and
 * newer systems do not take C.UTF-8 for one.
 */
export function germanVariables(): Record<string, string> | undefined {
  return ['C.UTF-8', 'en_US.UTF-8', 'de_DE.UTF-8', process.env.LANG ?? '']
    .map((locale) => ({ LC_ALL: locale, LANGUAGE: 'de' }))
    .find((variables) => {
      const { stdout } = spawnSync('git', ['help'], { env: { ...process.env, ...variables } });
      return String(stdout).includes('Verwendung');
    });
}
