// An entry point for the UI, and the only one that activation loads: how things are named and said, and the way to load
// the rest. Nothing here reads the repository.
export { shortId } from '../git/commits';
export { BRANCHES } from '../git/head';
export { isWithin, parentOf } from '../git/paths';
export { REMOTES, shortName, TAGS } from '../git/refs';
export { inSlices, mapInSlices } from '../git/slices';
export { loadInOwnTurn, ownTurn } from '../git/turns';
export { headLabel, refKind, revisionLabel } from './labels';
export { countCommits, messageOf, nameSome, problems, refuse } from './problems';
