// Importing this loads the service's queries, which are most of what the commands need.
export { hasCommits } from '../checkout/queries';
