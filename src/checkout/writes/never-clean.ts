import { readConversions } from '../../git/attributes';
import { filesNeverClean, pick, type Versions } from '../../git/checkout-bytes';
import type { Repository } from '../../git/repository';
import { filesDifferingFrom } from '../../git/working-files';
import { notices } from '../notices';
import type { Problem } from '../types';
import type { Writes } from './writes';

/** Says why a discard leaves a file modified: git converts it into something else than the blob that it came from. */
export async function neverCleanNotices(repo: Repository, made: Writes): Promise<Problem[]> {
  const versions: Versions = new Map(
    [...made].flatMap(([path, { file }]) => (file?.kind === 'blob' ? [[path, file]] : [])),
  );
  try {
    const converted = pick(versions, (await readConversions(repo, [...versions.keys()])).keys());
    const paths = await filesNeverClean(repo, pick(versions, await filesDifferingFrom(repo, converted)));
    return paths.length ? [notices.neverClean(paths)] : [];
  } catch {
    // The writes stand, whatever a filter does now.
    return [];
  }
}
