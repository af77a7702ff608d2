import { writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { projectRoot, removeFolder } from '../support/folders';

/** Writes `checkout.d.ts` and the declarations behind it. Checking types is left to `npm run lint`. */
export function writeDeclarations(dist: string): void {
  const outDir = path.join(dist, 'types');
  const config: unknown = ts.readConfigFile(path.join(projectRoot, 'tsconfig.json'), (file) =>
    ts.sys.readFile(file),
  ).config;
  const program = ts.createProgram([path.join(projectRoot, 'src', 'checkout', 'index.ts')], {
    ...ts.parseJsonConfigFileContent(config, ts.sys, projectRoot).options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: path.join(projectRoot, 'src'),
    outDir,
  });

  removeFolder(outDir);
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  writeFileSync(path.join(dist, 'checkout.d.ts'), "export * from './types/checkout/index';\n");
}
