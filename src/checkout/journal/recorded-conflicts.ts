import type { Repository } from '../../git/repository';
import type { JournalRecord } from './record';
import { readEntries } from './store';

const MOST_ENTRIES = 20;

/** Our latest operations that may have left a conflict, newest first. Git keeps no trace of these. */
export async function conflictingOperations(repo: Repository): Promise<JournalRecord[]> {
  const records: JournalRecord[] = [];
  let looked = 0;
  for await (const { record } of readEntries(repo)) {
    if (++looked > MOST_ENTRIES) break;
    if (record.state === 'done' && (record.summary.merges ?? record.summary.kind === 'reconflict'))
      records.push(record);
  }
  return records;
}
