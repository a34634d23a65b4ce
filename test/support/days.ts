import { AsyncLocalStorage } from "node:async_hooks";
import { onCleanup } from "./cleanup.js";

export const DAY = 86_400_000;

/** Moves `Date.now` until the test ends. */
export function shiftableClock() {
  const { now } = Date;
  // A server's request is not in the context of the client's call, so the two can have clocks of their own.
  const error = new AsyncLocalStorage<number>();
  let shift = 0;
  Date.now = () => now() + shift + (error.getStore() ?? 0);
  onCleanup(() => {
    Date.now = now;
  });
  return {
    add(time: number): void {
      shift += time;
    },
    /** Runs a client's work on a clock that is wrong by so much. */
    wrongBy: <T>(time: number, work: () => T): T => error.run(time, work),
  };
}
