/** How to read the rows of a tree. The root is `undefined`. */
export interface RowSource<Row> {
  childrenOf(parent: Row | undefined): Row[] | Promise<Row[]>;
  /** Unique in the tree. */
  idOf(row: Row): string;
  /** Equal for rows that the editor would draw alike. */
  lookOf(row: Row): string;
}

/**
 * The rows that a view was given. The editor knows a row by its object and redraws all that it is told of, so each row
 * keeps one object for as long as it exists, and only the rows that differ are reported.
 */
export class ShownRows<Row extends object> {
  private readonly children = new Map<Row | undefined, Row[]>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly source: RowSource<Row>) {}

  /** Read once, then kept up to date by `update`. So the editor, which empties a row to redraw it, does not wait for git. */
  async childrenOf(parent: Row | undefined): Promise<Row[]> {
    return (
      this.children.get(parent) ??
      this.enqueue(async () => {
        const rows = this.children.get(parent) ?? (await this.source.childrenOf(parent));
        this.children.set(parent, rows);
        return rows;
      })
    );
  }

  find(id: string): Row | undefined {
    return [...this.children.values()].flat().find((row) => this.source.idOf(row) === id);
  }

  /** Reads the rows again. Resolves with those to redraw: each that looks different, or has other children. */
  update(): Promise<(Row | undefined)[]> {
    return this.enqueue(() => this.updateBelow(undefined));
  }

  private async updateBelow(parent: Row | undefined): Promise<(Row | undefined)[]> {
    const { source } = this;
    const before = this.children.get(parent);
    if (!before) return [];
    let fresh: Row[];
    try {
      fresh = await source.childrenOf(parent);
    } catch {
      // The editor then asks for them itself, and shows the error.
      this.forgetBelow(parent);
      return [parent];
    }
    const unclaimed = new Map(before.map((row) => [source.idOf(row), row]));
    const changed = new Set<Row | undefined>();
    const rows = fresh.map((row) => {
      const kept = unclaimed.get(source.idOf(row));
      if (!kept) return row;
      unclaimed.delete(source.idOf(row));
      if (source.lookOf(kept) !== source.lookOf(row)) changed.add(kept);
      for (const field of Object.keys(kept)) if (!(field in row)) Reflect.deleteProperty(kept, field);
      return Object.assign(kept, row);
    });
    for (const gone of unclaimed.values()) this.forgetBelow(gone);
    this.children.set(parent, rows);
    const below = await Promise.all(rows.map((row) => this.updateBelow(row)));
    // A row is redrawn with everything below it.
    if (rows.length !== before.length || rows.some((row, at) => row !== before[at])) return [parent];
    return rows.flatMap((row, at) => (changed.has(row) ? [row] : (below[at] ?? [])));
  }

  private forgetBelow(parent: Row | undefined): void {
    for (const row of this.children.get(parent) ?? []) this.forgetBelow(row);
    this.children.delete(parent);
  }

  private enqueue<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(task);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
