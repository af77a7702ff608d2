import { buildDist } from './build/dist';
import { runTask } from './support/task';

runTask(buildDist);
