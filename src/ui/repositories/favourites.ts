import type * as vscode from 'vscode';

/** Full ref names, shared by all worktrees and windows of a repository. */
export class Favourites {
  private readonly key: string;

  constructor(
    private readonly storage: vscode.Memento,
    commonDir: string,
  ) {
    // Released: later versions must read this key.
    this.key = `favourites.v1:${commonDir}`;
  }

  get all(): string[] {
    return this.storage.get<string[]>(this.key, []);
  }

  /** Each goes by the name that its ref has now. */
  async follow(presentName: (ref: string) => string): Promise<void> {
    const { all } = this;
    if (all.some((ref) => presentName(ref) !== ref))
      await this.storage.update(this.key, [...new Set(all.map(presentName))]);
  }

  async set(ref: string, isFavourite: boolean): Promise<void> {
    await this.storage.update(this.key, [...this.all.filter((other) => other !== ref), ...(isFavourite ? [ref] : [])]);
  }
}
