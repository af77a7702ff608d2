import { RepositoryState, Service } from '../../../src/checkout/internal';

export const serviceOn = (repo, options = {}) => Service.open(repo.root, options);

export async function stateOf(repo, options = {}) {
  const state = new RepositoryState(await serviceOn(repo, options));
  await state.reload();
  return state;
}

/** Everything that a query yields in batches. */
export async function collect(batches) {
  const items = [];
  for await (const batch of batches) items.push(...batch);
  return items;
}
