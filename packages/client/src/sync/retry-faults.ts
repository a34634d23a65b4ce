import type { SealedChangeset } from "../ledger/changeset.js";
import { enterQueue, newChangesetId } from "../queue/enter-queue.js";
import { isStuck, isWorthRetrying } from "../queue/faults.js";
import type { State } from "../state/state.js";
import { afterEachChange } from "./after-each-change.js";
import { after, backOff, RETRY_MS } from "./waiting.js";

/** Each try of a stuck save may hold the queue until a proxy gives up, so those are this many times further apart. */
const STUCK_SLOWDOWN = 10;

/** Queues each changeset again that a fault has parked, after a wait that doubles, until `stop` aborts. */
export function retryFaults(state: State, longestWait: number, stop: AbortSignal): void {
  /** The ids that have a timer. A changeset gets a new one each time that it is queued. */
  const timed = new Set<string>();
  afterEachChange(state, stop, () => {
    for (const parked of state.ledger.parked) {
      if (timed.has(parked.id) || !isWorthRetrying(parked)) continue;
      timed.add(parked.id);
      const longest = isStuck(parked) ? longestWait * STUCK_SLOWDOWN : longestWait;
      after(backOff(RETRY_MS, (parked.retries ?? 0) + 1, longest), stop, () => {
        timed.delete(parked.id);
        queueAgain(state, parked);
      });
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
