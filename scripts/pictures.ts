import { runScript } from './support/run-script';

runScript('test/e2e/pictures.ts', process.argv.slice(2));
