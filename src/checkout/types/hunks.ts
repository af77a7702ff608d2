export interface Hunk {
  /** Changes when the hunk does. */
  id: string;
  /** Without lines, `line` is the one that the other side's lines would go before. The text is for display only. */
  current: { line: number; lines: string[] };
  source: { line: number; lines: string[] };
}
