const PAGE = 100;

/** Rows from a slow source, read only as far as the user looks. */
export class Paged<T> {
  readonly items: T[] = [];
  isComplete = false;
  private limit = PAGE;
  private reading: Promise<void> | undefined;

  constructor(private readonly batches: AsyncGenerator<T[]>) {}

  /** The matches on the pages so far, and whether there are more. */
  visible(matches: (item: T) => boolean): { items: T[]; hasMore: boolean } {
    const items: T[] = [];
    for (const item of this.items) if (matches(item) && items.push(item) > this.limit) break;
    return { items: items.slice(0, this.limit), hasMore: items.length > this.limit };
  }

  showMore(): void {
    this.limit += PAGE;
  }

  /** Reads on until the pages are full. `show` is called early for the first rows, then at a calm pace. */
  async fill(matches: (item: T) => boolean, show: () => void, signal: AbortSignal): Promise<void> {
    let [seen, found, shownAt] = [0, 0, 0];
    for (;;) {
      const before = found;
      for (; seen < this.items.length; seen++) if (matches(this.items[seen] as T)) found++;
      if (found > before && Date.now() - shownAt > 300) {
        show();
        shownAt = Date.now();
      }
      if (found > this.limit || this.isComplete || signal.aborted) return;
      await (this.reading ??= this.read());
    }
  }

  private async read(): Promise<void> {
    try {
      const next = await this.batches.next();
      if (next.done) this.isComplete = true;
      else for (const item of next.value) this.items.push(item);
    } finally {
      this.reading = undefined;
    }
  }
}
