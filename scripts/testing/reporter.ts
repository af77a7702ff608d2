import Mocha from 'mocha';
import { writeTally } from './tally';

/** Mocha's usual output, and the counts for the last line of `npm test`. */
class TallyReporter extends Mocha.reporters.Spec {
  constructor(runner: Mocha.Runner, options: Mocha.MochaOptions) {
    super(runner, options);
    const { tally } = options.reporterOptions as { tally: string };
    runner.once('end', () => writeTally(tally, { passed: this.stats.passes, failed: this.stats.failures }));
  }
}

module.exports = TallyReporter;
