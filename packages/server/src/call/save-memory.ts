import { Gate, type Leave } from "../store/gate.js";
import { unavailable } from "../store/store.js";
import type { RequestSize } from "./request-size.js";

// The limits keep one request within a small heap. This keeps several within it: large saves take turns.

/** Roughly what a save takes of the heap while it runs, and while it waits with only its input. */
const RUNNING = { forEachByte: 4, forEachValue: 128 };
const WAITING = { forEachByte: 1, forEachValue: 16 };

const costOf = ({ bytes, values }: RequestSize, rates: typeof RUNNING): number =>
  bytes * rates.forEachByte + values * rates.forEachValue;

/** A save that costs less never waits. It has a few hundred small rows. */
const SMALL_SAVE = 256 * 2 ** 10;
/** No save counts for more of the allowance than this. So the largest can run, and leaves room for modest ones. */
const LARGEST_SHARE = 7 / 8;
/** The inputs that wait may take this much besides. */
const WAITING_SHARE = 1 / 4;
/** Well within a client's default timeout, since the save has yet to run. */
const PATIENCE_MS = 20_000;

/** The memory that large saves may take together. */
export class SaveMemory {
  /** For the rows that they read, which their requests do not show. It is apart, or a save could wait for itself. */
  readonly reads: Gate;
  readonly #running: Gate;
  readonly #waiting: Gate;

  constructor(allowance: number) {
    this.reads = new Gate(allowance);
    this.#running = new Gate(allowance);
    this.#waiting = new Gate(Math.ceil(allowance * WAITING_SHARE));
  }

  /** Runs `save` once there is room for it. It throws a retryable error if too much is waiting, or no room comes. */
  async hold<T>(size: RequestSize, save: () => Promise<T>): Promise<T> {
    const cost = costOf(size, RUNNING);
    if (cost < SMALL_SAVE) return save();
    const weight = Math.min(cost, Math.floor(this.#running.capacity * LARGEST_SHARE));
    const leave = this.#running.tryEnter(weight) ?? (await this.#wait(size, weight));
    if (!leave) throw unavailable("The server is busy with other large saves.", undefined);
    try {
      return await save();
    } finally {
      leave();
    }
  }

  async #wait(size: RequestSize, weight: number): Promise<Leave | undefined> {
    const stopWaiting = this.#waiting.tryEnter(costOf(size, WAITING));
    return stopWaiting && this.#running.enter(PATIENCE_MS, weight).finally(stopWaiting);
  }
}

/** For a runtime that does not tell its own. */
const ASSUMED_HEAP = 256 * 2 ** 20;

function heapLimit(): number {
  try {
    // Not imported, since a runtime without this module could then not load the server at all.
    return process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit || ASSUMED_HEAP;
  } catch {
    return ASSUMED_HEAP;
  }
}

let shared: SaveMemory | undefined;

/** Hosts that are given no allowance share half of the heap. */
export function saveMemoryOf(allowance: number | undefined): SaveMemory {
  if (allowance !== undefined) return new SaveMemory(allowance);
  shared ??= new SaveMemory(Math.floor(heapLimit() / 2));
  return shared;
}
