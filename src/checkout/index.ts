import { Service } from './service';
import type { CheckoutService, OpenOptions } from './types';

export type * from './types';

/** Opens the repository that `folder` is in. Rejects with an error whose `code` says why it cannot. */
export function open(folder: string, options?: OpenOptions): Promise<CheckoutService> {
  return Service.open(folder, options);
}
