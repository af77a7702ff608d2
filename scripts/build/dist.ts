import path from 'node:path';
import { projectRoot } from '../support/folders';
import { bundleExtension, bundleService } from './bundles';
import { writeDeclarations } from './declarations';

export async function buildDist(): Promise<void> {
  const dist = path.join(projectRoot, 'dist');
  await Promise.all([bundleExtension(dist, { sourcemap: true }), bundleService(dist)]);
  writeDeclarations(dist);
}
