// Fills the cache ahead of the tests, which would otherwise do it themselves.
import { installServer } from './editor/install';
import { runTask } from './support/task';

runTask(async () => void (await installServer()));
