import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { executeBatchFile, findOnPath } from '../../scripts/support/processes';
import { withEnvironment } from '../support/environment';
import { newFolder } from '../support/repository';

describe('"npm start" on Windows', () => {
  /** As VS Code's `bin` folder: a shell script without an ending, and a batch file that passes its arguments on. */
  function commandFolder() {
    const folder = newFolder('Microsoft VS Code');
    fs.writeFileSync(path.join(folder, 'code'), '#!/bin/sh\n');
    fs.writeFileSync(path.join(folder, 'cli.js'), 'console.log(JSON.stringify(process.argv.slice(2)))');
    fs.writeFileSync(path.join(folder, 'code.cmd'), `@echo off\r\n"${process.execPath}" "%~dp0cli.js" %*\r\n`);
    return folder;
  }

  it('finds the batch file of VS Code, also in a quoted part of PATH', async () => {
    const folder = commandFolder();
    const found = await withEnvironment({ PATH: `C:\\nowhere;"${folder}"` }, () => findOnPath('code'));
    assert.equal(found, path.join(folder, 'code.cmd'));
  });

  it('hands it folders with spaces, signs and a closing backslash', async () => {
    const args = ['--extensionDevelopmentPath=C:\\My Code (old)\\switchback', 'C:\\R&D', 'C:\\'];
    assert.deepEqual(JSON.parse(await executeBatchFile(path.join(commandFolder(), 'code.cmd'), args)), args);
  });
});
