import { type Config, readConfig } from '../run/config';
import type { Repository } from '../run/repository';

/** All that a look at the working tree needs of git's configuration. None of it is a command or a secret. */
export interface TreeSettings {
  /** The names of the filters that git would run on a file that it reads. */
  filters: string[];
  /** `core.fsmonitor` names a program, as opposed to git's own monitor or none. */
  hasMonitorProgram: boolean;
  showsUntracked: boolean;
  ignoresCase: boolean;
  precomposesUnicode: boolean;
  excludesFile?: string;
  keepIgnored: string[];
}

export function treeSettingsOf(config: Config): TreeSettings {
  return {
    filters: [...new Set([...config.subsections('filter', 'clean'), ...config.subsections('filter', 'process')])],
    hasMonitorProgram: !/^(true|false|yes|no|on|off|1|0|)$/i.test(config.get('core.fsmonitor') ?? ''),
    showsUntracked: config.flag('status.showuntrackedfiles', true),
    ignoresCase: config.flag('core.ignorecase'),
    precomposesUnicode: config.flag('core.precomposeunicode'),
    excludesFile: config.get('core.excludesfile'),
    keepIgnored: config.all('switchback.keepignored'),
  };
}

export async function readTreeSettings(repo: Repository): Promise<TreeSettings> {
  return treeSettingsOf(await readConfig(repo));
}
