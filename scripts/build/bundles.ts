import { build, type BuildOptions } from 'esbuild';
import { chmodSync } from 'node:fs';
import path from 'node:path';
import { projectRoot, removeFolder } from '../support/folders';
import { lightHook } from './light-hook';

export const forNode = {
  absWorkingDir: projectRoot,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  logLevel: 'silent',
  // Its main file requires the others in a way that cannot be followed.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
} satisfies BuildOptions;

/**
 * A desktop editor is Electron, whose `fs` shows an `.asar` file as a folder and whose `original-fs` does not. Its switch
 * for that, `process.noAsar`, would apply to every extension. So each file that ships starts with this.
 */
const withPlainFiles = {
  js: `"use strict";if(process.versions.electron){const load=require;require=(name)=>{
const [isFs,part]=/^(?:node:)?fs(?:\\/(promises))?$/.exec(name)??[];
return !isFs?load(name):part?load("original-fs")[part]:load("original-fs")}}`,
};

/**
 * What is imported on demand goes to the folder `chunks`, and is not compiled until then. esbuild splits only ES modules,
 * so each file is then turned into CommonJS.
 */
async function bundleInChunks(dist: string, chunks: string, options: BuildOptions): Promise<void> {
  const { outputFiles = [] } = await build({
    ...forNode,
    ...options,
    outdir: dist,
    chunkNames: `${chunks}/[name]-[hash]`,
    format: 'esm',
    splitting: true,
    // Only here can the names that chunks import from each other be shortened.
    minifyIdentifiers: true,
    sourcemap: options.sourcemap && 'inline',
    write: false,
  });
  removeFolder(path.join(dist, chunks));
  await Promise.all(
    outputFiles.map(({ path: outfile, text }) =>
      build({
        ...forNode,
        stdin: { contents: requireEditorDirectly(text), resolveDir: path.dirname(outfile) },
        outfile,
        bundle: false,
        alias: undefined,
        banner: withPlainFiles,
        minify: true,
        sourcemap: options.sourcemap,
        supported: { 'dynamic-import': false },
      }),
    ),
  );
}

/** With the command line, which the extension puts on the PATH of its terminals. */
export async function bundleExtension(dist: string, { sourcemap = false } = {}): Promise<void> {
  await Promise.all([
    bundleInChunks(dist, 'chunks', { entryPoints: ['src/extension.ts'], external: ['vscode'], sourcemap }),
    bundleCommandLine(dist),
  ]);
}

export async function bundleCommandLine(dist: string): Promise<void> {
  await bundleInChunks(dist, 'cli', { entryPoints: { cli: 'src/cli/main.ts' } });
  // One file with nothing but what it needs, because it is loaded before each command of an agent.
  const outfile = path.join(dist, 'cli', 'hook.js');
  await build({
    ...forNode,
    entryPoints: ['src/cli/hook.ts'],
    outfile,
    minify: true,
    banner: withPlainFiles,
    plugins: lightHook,
  });
  chmodSync(path.join(dist, 'cli.js'), 0o755);
}

/** For each such import esbuild would copy the editor's whole API, which is a third of the time to load. */
function requireEditorDirectly(code: string): string {
  return code.replace(/^import \* as ([\w$]+) from "vscode";$/gm, 'const $1 = require("vscode");');
}

/** `vscode` is not external here, so a service that imports it fails the build. */
export async function bundleService(dist: string): Promise<void> {
  const outfile = path.join(dist, 'checkout.js');
  await build({ ...forNode, entryPoints: ['src/checkout/index.ts'], outfile, minify: true, banner: withPlainFiles });
}
