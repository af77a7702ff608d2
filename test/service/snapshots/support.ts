import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { Service, skippedFiles, snapshotContent } from '../../../src/checkout/internal';
import type { Checkout } from '../../support/checkout';

export const STORE = '.git/switchback/snapshots';

/** Runs a script as someone in a terminal would. */
export function sh(repo: Checkout, script: string) {
  return execFileSync('sh', ['-ec', script], { cwd: repo.root, encoding: 'utf8', stdio: 'pipe' }).trimEnd();
}

/** One service that stays open, with the git commands that it has run. */
export async function openNet(repo: Checkout, snapshotLimits = {}) {
  const commands: string[][] = [];
  const service = await Service.open(repo.root, { snapshotLimits, onCommand: ({ args }) => commands.push(args) });
  return {
    service,
    commands,
    /** Takes a snapshot, and names its paths. */
    async kept() {
      const id = await service.snapshot();
      return (await service.snapshots()).find((snapshot) => snapshot.id === id)?.paths ?? [];
    },
    /** Takes a snapshot, and names all that was ever lost. */
    async lost() {
      await service.snapshot();
      return (await service.losses()).flatMap(({ paths }) => paths).sort();
    },
    async skipped() {
      return Object.fromEntries((await skippedFiles(service)).map(({ reason, paths }) => [reason, paths]));
    },
    async text(id, path, version: 'file' | 'staged' = 'file') {
      return (await snapshotContent(service, { id, path, version })).toString();
    },
  };
}

export function filesBelow(folder: string) {
  return (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
    .map((name) => `${folder}/${name}`)
    .filter((file) => fs.lstatSync(file).isFile());
}

export function storeHolds(repo: Checkout, text: string) {
  return filesBelow(repo.path(STORE)).some((file) => fs.readFileSync(file).includes(text));
}

export function storeSize(repo: Checkout) {
  return filesBelow(repo.path(STORE)).reduce((total, file) => total + fs.statSync(file).size, 0);
}

export async function until(isSo: () => unknown) {
  while (!(await isSo())) await delay(25);
}
