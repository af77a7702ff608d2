import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export type Settings = Record<string, unknown>;

/** Command-line flags alone do not keep every version off the network. */
const offline: Settings = {
  'telemetry.telemetryLevel': 'off',
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
};

const quiet: Settings = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'remote.autoForwardPorts': false,
};

/** Replaces the user settings in an editor's data folder. */
export function writeUserSettings(dataFolder: string, settings: Settings = {}): void {
  write(path.join(dataFolder, 'User'), { ...offline, ...quiet, ...settings });
}

/** The server reads these for itself. A window takes those of `machine` scope, such as `git.path`, only from here. */
export function writeMachineSettings(dataFolder: string, settings: Settings = {}): void {
  write(path.join(dataFolder, 'Machine'), { ...offline, ...settings });
}

function write(folder: string, settings: Settings): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'settings.json'), JSON.stringify(settings, null, 2));
}
