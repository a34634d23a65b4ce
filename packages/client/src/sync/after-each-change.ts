import type { State } from "../state/state.js";

/**
 * Calls `look` soon, and soon after each change, until `stop` aborts. Not at once: an observer must not change the
 * state that it is being told of.
 */
export function afterEachChange(state: State, stop: AbortSignal, look: () => void): void {
  let isDue = false;
  const lookSoon = (): void => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      if (!stop.aborted) look();
    });
  };
  state.observers.add(lookSoon);
  stop.addEventListener("abort", () => state.observers.delete(lookSoon));
  lookSoon();
}
