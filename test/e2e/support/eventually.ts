import { setTimeout as sleep } from 'node:timers/promises';

/** How long any one step may take. Generous, since a passing test never waits for it. */
export const stepTimeoutMs = 60_000;
export const loadTimeoutMs = 180_000;

/** Repeats an assertion until it holds, and returns its value. After the timeout it throws the last failure. */
export async function eventually<T>(assertion: () => T | Promise<T>, timeoutMs = stepTimeoutMs): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() >= deadline) throw error;
      await sleep(50);
    }
  }
}
