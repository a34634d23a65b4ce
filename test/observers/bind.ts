import { vi } from "vitest";
import { onCleanup } from "../support/cleanup.js";

export const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** The least that a binding does: it reads after each notification. `shown` has each snapshot that was another. */
export function bind(observer, input) {
  const shown = [observer.getSnapshot(input)];
  const stop = observer.subscribe(() => {
    const snapshot = observer.getSnapshot(input);
    if (snapshot !== shown.at(-1)) shown.push(snapshot);
  });
  onCleanup(stop);
  return {
    shown,
    stop,
    get now() {
      return shown.at(-1);
    },
  };
}
