import { type ConfigSources, findSources, readSources, sourcesAsListed, startingSources } from './config-sources';
import type { Repository } from './repository';
import { Git } from './runner';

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

  /** The value in effect of each key that matches. */
  matching(pattern: RegExp): Record<string, string> {
    const keys = [...this.values.keys()].filter((key) => pattern.test(key));
    return Object.fromEntries(keys.map((key) => [key, this.get(key) as string]));
  }

  get isPartialClone(): boolean {
    return this.values.has('extensions.partialclone') || this.subsections('remote', 'promisor').length > 0;
  }
}

export interface Listing extends ConfigSources {
  fields: string[];
}

/** By git directory. Nearly every step asks for a setting, and reading git's few files costs far less than starting it. */
const listings = new Map<string, Listing>();

export async function listConfig(repo: Repository): Promise<Listing> {
  const known = listings.get(repo.gitDir);
  const before = readSources(repo, known?.files ?? startingSources(repo));
  if (known?.content === before.content) return known;
  const git = new Git({ ...repo.git.settings, config: {} });
  const output = await git.fields(['config', '-z', '--list', '--show-origin']);
  const [origins, fields] = [output.filter((_, at) => at % 2 === 0), output.filter((_, at) => at % 2 === 1)];
  const listing = { ...sourcesAsListed(repo, before, findSources(repo, origins, fields)), fields };
  listings.set(repo.gitDir, listing);
  return listing;
}

/** As git lists a key: only a subsection keeps its case. */
const listedKey = (key: string): string => key.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());

export async function readConfig(repo: Repository): Promise<Config> {
  const passed = Object.entries(repo.git.settings.config ?? {}).map(([key, value]) => `${listedKey(key)}\n${value}`);
  return new Config([...(await listConfig(repo)).fields, ...passed]);
}

const NO_SUCH_KEY = 5;

export async function setConfig(
  { git }: Repository,
  key: string,
  values: string[],
  scope: '--local' | '--worktree' = '--local',
): Promise<void> {
  const [first, ...others] = values;
  const replacing = first === undefined ? ['--unset-all', '--', key] : ['--replace-all', '--', key, first];
  await git.run(['config', scope, ...replacing], { exitCodes: [0, NO_SUCH_KEY], writesConfig: [key] });
  for (const value of others) await git.run(['config', scope, '--add', '--', key, value], { writesConfig: [key] });
}
