import { build, type BuildOptions } from 'esbuild';
import path from 'node:path';
import { projectRoot } from '../support/folders';

export const forNode = {
  absWorkingDir: projectRoot,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  logLevel: 'silent',
} satisfies BuildOptions;

/** simple-git is a file of its own, which the editor need not compile before the first git command. */
export async function bundleExtension(dist: string, { sourcemap = false } = {}): Promise<void> {
  const common = { ...forNode, minify: true, sourcemap };
  await Promise.all([
    build({ ...common, entryPoints: ['simple-git'], outfile: path.join(dist, 'simple-git.js') }),
    build({
      ...common,
      entryPoints: ['src/extension.ts'],
      outfile: path.join(dist, 'extension.js'),
      external: ['vscode'],
      supported: { 'dynamic-import': false },
      plugins: [
        {
          name: 'simple-git',
          setup: (plugin) =>
            plugin.onResolve({ filter: /^simple-git$/ }, () => ({ path: './simple-git.js', external: true })),
        },
      ],
    }),
  ]);
}

/** `vscode` is not external here, so a service that imports it fails the build. */
export async function bundleService(dist: string): Promise<void> {
  const outfile = path.join(dist, 'checkout.js');
  await build({ ...forNode, entryPoints: ['src/checkout/index.ts'], outfile, minify: true });
}
