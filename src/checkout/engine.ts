// What the service needs only once a request is made.
export { describeConflicts } from './queries/conflict-sides';
export { compareForHunks } from './queries/hunks';
export { undoOrRedo } from './undo/undo';
export { findLost } from './queries/lost-and-found';
export { validate } from './validation';
export { planRequest, runRequest } from './write-path';
