// What the service needs only once a request is made.
export { describeConflicts } from './queries/conflict-sides';
export { commitIds } from './queries/file-history';
export { findRefs } from './queries/find-refs';
export { compareForHunks } from './queries/hunks';
export { cleanUpList } from './queries/stale-branches';
export { undoOrRedo } from './undo/undo';
export { findLost } from './queries/lost-and-found';
export { validate, validateHistoryQuery, validateStaleQuery } from './validation';
export { planRequest, runRequest } from './write-path';
