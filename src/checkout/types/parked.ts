export interface ParkedSet {
  /** The stash's commit id. */
  id: string;
  /** The branch's name; absent for a set parked on a detached HEAD. */
  branch?: string;
  /** The commit that the changes were made on. */
  base: string;
  /** ISO 8601. */
  time: string;
}
