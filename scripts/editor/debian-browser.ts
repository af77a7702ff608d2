import { readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { cachedFolder, installOnce } from '../support/cache';
import { unpackPackages } from '../support/debian';
import { execute } from '../support/processes';

const launcherName = 'chromium';

const fontSettings = `<fontconfig>
  <dir prefix="relative">usr/share/fonts</dir>
  <cachedir prefix="xdg">switchback/fonts</cachedir>
  <alias><family>sans-serif</family><prefer><family>DejaVu Sans</family></prefer></alias>
  <alias><family>system-ui</family><prefer><family>DejaVu Sans</family></prefer></alias>
  <alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>
</fontconfig>
`;

/** Debian's headless Chromium with its libraries and a font, unpacked into the cache at first use. */
export async function installDebianBrowser(): Promise<string> {
  const folder = cachedFolder('chromium');
  await installOnce(folder, async (unfinished) => {
    console.log(`Unpacking Chromium into ${folder}. This happens once.`);
    await unpackPackages(['chromium-headless-shell', 'chromium-common', 'fonts-dejavu-core'], unfinished);
    await writeFile(path.join(unfinished, 'fonts.conf'), fontSettings);
    await writeFile(path.join(unfinished, launcherName), await launcherFor(unfinished), { mode: 0o755 });
    await execute(path.join(unfinished, launcherName), ['--version']);
  });
  return path.join(folder, launcherName);
}

async function launcherFor(folder: string): Promise<string> {
  const libraries = (await readdir(folder, { recursive: true })).filter((name) => /\.so[.\d]*$/.test(name));
  const places = [...new Set(libraries.map((name) => `$here/${path.dirname(name)}`))];
  return `#!/bin/sh
here=\${0%/*}
export LD_LIBRARY_PATH="${places.join(':')}" FONTCONFIG_FILE="$here/fonts.conf"
exec "$here/usr/lib/chromium/chromium-headless-shell" "$@"
`;
}
