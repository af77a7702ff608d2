import type * as Internal from '../checkout/internal';
import { loadInOwnTurn } from '../checkout/names';

let loading: Promise<typeof Internal> | undefined;

/** Activation comes while the editor is busiest, and needs none of the service. That loads once Git is there. */
export function loadService(): Promise<typeof Internal> {
  return (loading ??= loadInOwnTurn(() => import('./service-chunk')));
}
