// What the service needs only once a request is made.
export { undoOrRedo } from './journal/undo';
export { describeConflicts } from './queries/conflict-sides';
export { compareForHunks } from './queries/hunks';
export { validate } from './validation';
export { planRequest, runRequest } from './write-path';
