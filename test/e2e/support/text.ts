import type { Locator } from 'playwright-core';

/** A string matches a whole text or, failing that, a part of one. */
export type Text = string | RegExp;

/** Icons leave stray spaces in a label, some of them non-breaking. */
export function tidy(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function indexOfMatch(texts: string[], wanted: Text): number {
  if (typeof wanted !== 'string') return texts.findIndex((text) => wanted.test(text));
  const whole = texts.indexOf(wanted);
  return whole >= 0 ? whole : texts.findIndex((text) => text.includes(wanted));
}

/** The best match, or an error that says what there was instead. */
export function choose<T>(kind: string, wanted: Text, items: T[], textOf: (item: T) => string): T {
  const texts = items.map(textOf);
  const item = items[indexOfMatch(texts, wanted)];
  if (item === undefined) throw new Error(`No ${kind} matches ${String(wanted)}. Found: ${JSON.stringify(texts)}`);
  return item;
}

/** What buttons say: their text or, for an icon, their accessible label without its key binding. */
export async function buttonLabels(buttons: Locator): Promise<string[]> {
  const labels = await buttons.evaluateAll((elements) =>
    elements.map((element) => element.textContent?.trim() || element.getAttribute('aria-label') || ''),
  );
  return labels.map((label) => tidy(label).replace(/ \((?:Ctrl|Alt|Shift|[⌘⌥⇧⌃])[^)]*\)$/, ''));
}

/** One attempt, to be repeated by `eventually`: the workbench may replace a button at any moment. */
export async function clickButton(buttons: Locator, wanted: Text): Promise<void> {
  const [index] = choose('button', wanted, [...(await buttonLabels(buttons)).entries()], ([, label]) => label);
  await buttons.nth(index).click(attempt);
}

/** Options for an action inside `eventually`. */
export const attempt = { timeout: 5000 };
