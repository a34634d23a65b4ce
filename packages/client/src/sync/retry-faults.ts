import type { SealedChangeset } from "../ledger/changeset.js";
import { MAX_DELAY } from "../net/transport.js";
import { enterQueue, newChangesetId } from "../queue/enter-queue.js";
import { isStuck, isWorthRetrying } from "../queue/faults.js";
import type { State } from "../state/state.js";
import { afterEachChange } from "./after-each-change.js";
import { backOff, RETRY_MS } from "./waiting.js";

/** Each try of a stuck save may hold the queue until a proxy gives up, so those are this many times further apart. */
const STUCK_SLOWDOWN = 10;

/** Queues each changeset again that a fault has parked, after a wait that doubles, until `stop` aborts. */
export function retryFaults(state: State, longestWait: number, stop: AbortSignal): void {
  /** By id, of which a changeset gets a new one each time that it is queued. */
  const timers = new Map<string, ReturnType<typeof setTimeout>>();
  stop.addEventListener("abort", () => {
    for (const timer of timers.values()) clearTimeout(timer);
  });
  afterEachChange(state, stop, () => {
    for (const parked of state.ledger.parked) {
      if (timers.has(parked.id) || !isWorthRetrying(parked)) continue;
      const longest = isStuck(parked) ? longestWait * STUCK_SLOWDOWN : longestWait;
      const onDue = (): void => {
        timers.delete(parked.id);
        queueAgain(state, parked);
      };
      const wait = backOff(RETRY_MS, (parked.retries ?? 0) + 1, Math.min(longest, MAX_DELAY));
      timers.set(parked.id, setTimeout(onDue, wait));
    }
  });
}

function queueAgain(state: State, { slot, id }: SealedChangeset): void {
  const nextId = newChangesetId(state);
  state.run(() => {
    // The user, or another tab, may have amended or dropped it meanwhile.
    const parked = state.ledger.parked.find((each) => each.slot === slot && each.id === id);
    if (!parked) return;
    const counted = { ...parked, retries: (parked.retries ?? 0) + 1 };
    enterQueue(state, counted, nextId, { order: parked.order, isRetry: true });
  });
}
