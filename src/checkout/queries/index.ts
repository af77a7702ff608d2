// An entry point for the UI: the queries that commands need. It is not public, and is loaded with the first command.
// A query takes the service, changes nothing and returns plain data. To add one, write its file and export it here.
export * from './branch-names';
export * from './changes';
export * from './conflict-groups';
export * from './contents';
export * from './deleted-files';
export * from './deletion-question';
export * from './file-history';
export * from './folders';
export { savedFileContent, savedFilePath } from './history';
export * from './lost-commits';
export * from './next-replay';
export * from './ref-listing';
export * from './remote-branches';
export * from './restore-questions';
export * from './revisions';
export { sparseCheckout } from './sparse-checkout';
export * from './stale-branches';
export * from './switch-all';
export * from './switch-preview';
export * from './switch-questions';
export * from './typed-text';
export * from './versions';
export * from './working-tree';
