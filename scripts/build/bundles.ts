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

export async function bundleExtension(dist: string, { sourcemap = false } = {}): Promise<void> {
  const outfile = path.join(dist, 'extension.js');
  await build({
    ...forNode,
    entryPoints: ['src/extension.ts'],
    outfile,
    external: ['vscode'],
    minify: true,
    sourcemap,
  });
}

/** `vscode` is not external here, so a service that imports it fails the build. */
export async function bundleService(dist: string): Promise<void> {
  const outfile = path.join(dist, 'checkout.js');
  await build({ ...forNode, entryPoints: ['src/checkout/index.ts'], outfile, minify: true });
}
