import type { Repository } from './repository';

/** All of git's configuration, read once. Sections and names are in lower case, as git lists them. */
export class Config {
  private readonly values = new Map<string, string[]>();

  constructor(fields: string[]) {
    for (const field of fields) {
      const end = field.indexOf('\n');
      // A key without a value means true.
      const [key, value] = end < 0 ? [field, 'true'] : [field.slice(0, end), field.slice(end + 1)];
      this.values.set(key, [...this.all(key), value]);
    }
  }

  all(key: string): string[] {
    return this.values.get(key) ?? [];
  }

  get(key: string): string | undefined {
    return this.all(key).at(-1);
  }

  flag(key: string, fallback = false): boolean {
    const value = this.get(key);
    return value === undefined ? fallback : !/^(false|no|off|0|)$/i.test(value);
  }

  /** The names in `section.<name>.variable`. */
  subsections(section: string, variable: string): string[] {
    return [...this.values.keys()]
      .filter((key) => key.startsWith(`${section}.`) && key.endsWith(`.${variable}`))
      .map((key) => key.slice(section.length + 1, -variable.length - 1))
      .filter(Boolean);
  }

  get isPartialClone(): boolean {
    return this.values.has('extensions.partialclone') || this.subsections('remote', 'promisor').length > 0;
  }
}

export async function readConfig({ git }: Repository): Promise<Config> {
  return new Config(await git.fields(['config', '-z', '--list']));
}

const NO_SUCH_KEY = 5;

export async function setConfig(
  { git }: Repository,
  key: string,
  values: string[],
  scope: '--local' | '--worktree' = '--local',
): Promise<void> {
  await git.run(['config', scope, '--unset-all', '--', key], { exitCodes: [0, NO_SUCH_KEY], writesConfig: [key] });
  for (const value of values) await git.run(['config', scope, '--add', '--', key, value], { writesConfig: [key] });
}
