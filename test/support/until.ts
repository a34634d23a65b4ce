import { setTimeout } from "node:timers/promises";

const LOOK_EVERY_MS = 10;
const PATIENCE_MS = 120_000;

/** Waits for a condition that no event tells of, and gives its value. It is `vi.waitUntil`, for scripts too. */
export async function until<T>(condition: () => T | Promise<T>, what: string): Promise<T> {
  const deadline = AbortSignal.timeout(PATIENCE_MS);
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (deadline.aborted) throw new Error(`Gave up waiting until ${what}.`);
    await setTimeout(LOOK_EVERY_MS);
  }
}

/** Whether a server gives any reply at this address. */
export const answers = (url: string): Promise<boolean> =>
  fetch(url)
    .then((response) => response.arrayBuffer())
    .then(
      () => true,
      () => false,
    );
