import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { cp, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { projectRoot, temporaryFolder } from '../support/folders';
import { bundleExtension } from './bundles';

/** Fills a folder with the extension as it ships. It leaves `dist/` alone, so two runs never share a file. */
export async function stageExtension(folder: string): Promise<void> {
  const files = await listFiles({ cwd: projectRoot, packageManager: PackageManager.None });
  for (const file of files.filter((name) => !name.startsWith('dist/'))) {
    await cp(path.join(projectRoot, file), path.join(folder, file));
  }
  // The editor shows no picture and follows no link from inside a package, so its page is one that has neither.
  await cp(path.join(projectRoot, 'docs', 'extension-page.md'), path.join(folder, 'README.md'));
  await bundleExtension(path.join(folder, 'dist'));
}

/** The list of strings is most of the work, and only translators read it. */
export async function packageExtension({
  vsix = path.join(temporaryFolder('vsix'), 'switchback.vsix'),
  withStrings = false,
} = {}): Promise<string> {
  const folder = temporaryFolder('package');
  await stageExtension(folder);
  if (withStrings) await exportStrings(path.join(folder, 'l10n'));
  await cp(path.join(projectRoot, '.vscodeignore'), path.join(folder, '.vscodeignore'));
  await createVSIX({
    cwd: folder,
    packagePath: vsix,
    dependencies: false,
    allowMissingRepository: true,
  });
  return vsix;
}

/** The strings given to `vscode.l10n.t`, which is what translators start from. */
async function exportStrings(folder: string): Promise<void> {
  const src = path.join(projectRoot, 'src');
  const names = (await readdir(src, { recursive: true })).filter((name) => name.endsWith('.ts')).sort();
  const sources = await Promise.all(names.map((name) => readFile(path.join(src, name), 'utf8')));
  const { getL10nJson } = await import('@vscode/l10n-dev');
  const strings = await getL10nJson(
    sources.filter((contents) => contents.includes('l10n')).map((contents) => ({ contents, extension: '.ts' })),
  );
  await mkdir(folder, { recursive: true });
  await writeFile(path.join(folder, 'bundle.l10n.json'), `${JSON.stringify(strings, null, 2)}\n`);
}
