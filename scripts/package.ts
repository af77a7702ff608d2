import path from 'node:path';
import { name, version } from '../package.json';
import { packageExtension } from './build/vsix';
import { projectRoot } from './support/folders';
import { runTask } from './support/task';

runTask(async () => {
  await packageExtension({ vsix: path.join(projectRoot, `${name}-${version}.vsix`), withStrings: true });
});
