import { constants } from 'node:os';

/** Runs a script's main function with its arguments. A failure becomes a message and exit code 1. */
export function runTask(main: (args: string[]) => Promise<void>): void {
  exitOnSignals();
  main(process.argv.slice(2)).catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  });
}

/** Node skips `exit` listeners when a signal ends it, and those are what stop editors and remove folders. */
export function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}
