// Mocha loads this before the tests, in each of its processes.
import './lazy-imports';
import { isolateGit } from '../support/hermetic-git';
import { exitOnSignals } from '../support/task';

isolateGit();
exitOnSignals();
