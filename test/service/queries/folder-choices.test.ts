import assert from 'node:assert/strict';
import * as queries from '../../../src/checkout/queries';
import { Checkout } from '../../support/checkout';
import { serviceOn } from './support';

describe('the folders to choose from', () => {
  let service;
  before(async () => {
    service = await serviceOn(Checkout.init().commit({ top: '', 'a/x/f': '', 'a/y/f': '', 'a/y/z/f': '', 'b/f': '' }));
  });

  it('lose their deepest level when a list cannot show them all', async () => {
    assert.deepEqual(await queries.listableFolders(service, 'HEAD', 4), ['a', 'a/x', 'a/y', 'b']);
    assert.deepEqual(await queries.listableFolders(service, 'HEAD', 1), ['a', 'b']);
    assert.deepEqual(await queries.listableFiles(service, 'HEAD', 4), ['top']);
    assert.equal((await queries.listableFiles(service, 'HEAD')).length, 5);
  });

  it('to add to a cone are those that it does not have whole', async () => {
    assert.deepEqual(await queries.foldersOutside(service, ['a/y', 'b']), ['a', 'a/x']);
    assert.deepEqual(await queries.foldersHolding(service, ['top', 'a/x/f', 'b', 'unknown/f']), ['a/x', 'b']);
  });

  it('replace a folder that loses a part by its other parts', async () => {
    assert.deepEqual(await queries.coneWithout(service, await queries.topFolders(service), ['a/y']), ['b', 'a/x']);
  });
});
