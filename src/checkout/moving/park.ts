import { branchName, type Head } from '../../git/head';
import { buildTree } from '../../git/index-writes';
import type { Repository } from '../../git/repository';
import { commitStash } from '../../git/stashes';
import { listUntracked } from '../../git/working-files';
import { headLabel } from '../labels';
import { notices } from '../notices';
import { problems, refuse } from '../problems';
import { hasGitSegment } from '../request-paths';
import type { Problem } from '../types';
import type { Writes } from '../writes/writes';
import type { LocalWork } from './local-work';
import { parkedMessage, writeParked } from './parked-sets';
import { clearing, treesOfWork } from './work-trees';
import { checkSize } from '../journal/size-limit';

/** All visible work, and the hidden or ignored work that is in the way, on its way into a stash. */
export class Parking {
  private id?: string;
  private readonly message: string;

  private constructor(
    private readonly repo: Repository,
    private readonly head: Head,
    private readonly work: LocalWork,
    readonly cleared: Writes,
  ) {
    this.message = parkedMessage(head);
  }

  /** Undefined when there is nothing to park. */
  static async plan(
    repo: Repository,
    head: Head,
    work: LocalWork,
    blockers: string[] = [],
  ): Promise<Parking | undefined> {
    if (work.conflicts.length) refuse(problems.unmerged(work.conflicts));
    const cleared = await clearing(repo, head, work, [...work.changed, ...blockers, ...(await listUntracked(repo))]);
    if (!cleared.size) return undefined;
    if (!head.commit) refuse(problems.noCommits());
    const nested = [...cleared.keys()].filter(hasGitSegment).map((path) => path.replace(/\/\.git(\/.*)?$/is, ''));
    if (nested.length) refuse(problems.cannotPark([...new Set(nested)]));
    return new Parking(repo, head, work, cleared);
  }

  /** The id that the stash will have, for the journal. Refuses early what would be too large, before git compresses it. */
  async reserve(): Promise<string> {
    const tooLarge = checkSize(
      Array.from(this.cleared.keys(), (path) => [path, this.work.files.disk.stat(path)?.size ?? 0]),
    );
    return tooLarge ? refuse(tooLarge) : this.commit();
  }

  /** Writes the stash's commits, which nothing refers to yet. */
  private async commit(): Promise<string> {
    const { repo, head, work } = this;
    const paths = [...this.cleared.keys()];
    const untrackedFiles = paths.filter((path) => work.isUntracked(path));
    const tracked = paths.filter((path) => work.staged.has(path) || work.files.index.has(path));
    const trees = await treesOfWork(repo, head, work, tracked, { withUntracked: false });
    const untracked = untrackedFiles.length ? await buildTree(repo, repo.emptyTree, [], untrackedFiles) : undefined;
    return (this.id = await commitStash(repo, head.commit as string, this.message, { ...trees, untracked }));
  }

  async store(): Promise<Problem> {
    const id = this.id ?? (await this.commit());
    await writeParked(this.repo, id, {
      message: this.message,
      branch: this.head.ref ? branchName(this.head.ref) : null,
    });
    return notices.parked(id, [...this.cleared.keys()].sort(), headLabel(this.head));
  }
}
