// An entry point for the UI: how things are named and said. Nothing here reads the repository.
export { shortId } from '../git/commits';
export { BRANCHES } from '../git/head';
export { isWithin, parentOf } from '../git/paths';
export { REMOTES, shortName, TAGS } from '../git/refs';
export { headLabel, refKind, revisionLabel } from './labels';
export { countCommits, messageOf, nameSome, problems, refuse } from './problems';
