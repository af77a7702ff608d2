import assert from 'node:assert/strict';
import { distinctName } from '../../src/ui/repositories/folder-names';

const namesOf = (...folders) => folders.map((folder) => distinctName(folder, folders));

describe('open repositories', () => {
  it('are named after their folders, with only as many parents as tell them apart', () => {
    assert.deepEqual(namesOf('/a/app', '/a/lib'), ['app', 'lib']);
    assert.deepEqual(namesOf('/a/web/app', '/a/ios/app', '/a/lib'), ['web/app', 'ios/app', 'lib']);
    assert.deepEqual(namesOf('/a/web/app', '/b/web/app'), ['a/web/app', 'b/web/app']);
  });

  it('have names where one path ends in the other, or is the root', () => {
    assert.deepEqual(namesOf('/app', '/a/app', '/'), ['/app', 'a/app', '/']);
  });
});
