// Mocha loads this before the tests, in each of its Windows processes.
import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { isolateGit } from '../../../scripts/support/hermetic-git';

assert.equal(process.platform, 'win32');
process.setSourceMapsEnabled(true);
// Wine sets TEMP itself, to a folder in the cache.
process.env.TEMP = process.env.TMP = process.env.SWITCHBACK_TEMP;
isolateGit();
// The first is Git for Windows's default. The second saves a process for each commit.
appendFileSync(
  path.join(process.env.HOME!, '.gitconfig'),
  '[core]\n\tautocrlf = true\n[maintenance]\n\tauto = false\n',
);
