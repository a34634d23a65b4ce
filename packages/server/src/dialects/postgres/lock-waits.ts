import { setTimeout as sleep } from "node:timers/promises";
import type { Driver, Pool } from "../../store/driver.js";
import { Gate } from "../../store/gate.js";
import { unavailable } from "../../store/store.js";
import { isCancelled, isLockTimeout } from "./errors.js";
import { type BusyRows, whileRowsAreBusy } from "./family-locks.js";

// A transaction that waits for a lock holds a connection, and the pool is the application's too. So only a few at a time
// have a *seat*, and wait in the database. Any other gives a lock up almost at once, and waits here with no connection.
//
// | A transaction                    | Runs                                                 | If a lock times out |
// | -------------------------------- | ---------------------------------------------------- | ------------------- |
// | that has a seat                  | with all that is left of its patience                | It fails            |
// | that has none, at first          | briefly                                              | It joins the line   |
// | in the line, while no seat frees | briefly after each pause, and one of them at a time  | It stays there      |
//
// The line goes on trying because the seats may all be held for one row, while its own locks have long been free.
// A pool of one has no seat. Its tries last as long as its pauses, or it would never get a row that others queue for.

/** Where the connection has no `lock_timeout`. */
const DEFAULT_PATIENCE_MS = 5000;
const BRIEF_MS = 20;
const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 500;

/** SQL for the connection's own `lock_timeout`, as text, in milliseconds. It is 0 if there is none. */
export const OWN_LOCK_TIMEOUT = "(extract(epoch from current_setting('lock_timeout')::interval) * 1000)::text";

interface Room {
  readonly seats: Gate;
  readonly line: Gate;
}

/** Hosts that share a pool share its seats. */
const rooms = new WeakMap<object, Room>();

function roomOf({ client, size }: Pool): Room {
  // About a third of the connections, and never the only one.
  const room = rooms.get(client) ?? { seats: new Gate(Math.ceil((size - 1) / 3)), line: new Gate(1) };
  rooms.set(client, room);
  return room;
}

/**
 * Runs a transaction from its start. `limit` is a statement for it to begin with, which bounds its waits. `busy` has the
 * rows that it must wait for first.
 */
type Transaction<T> = (limit: string | undefined, busy?: BusyRows) => Promise<T>;

type Try<T> = { readonly is: "done"; readonly result: T } | { readonly is: "locked-out"; readonly error: unknown };

/** Bounds how long one host's transactions wait for locks, and how many connections they hold meanwhile. */
export class LockWaits {
  readonly #patience: number;
  /** Undefined for a driver with no pool. If its database has one session, nothing else can hold a lock. */
  readonly #room: Room | undefined;

  constructor(
    private readonly driver: Driver,
    ownTimeout: number,
  ) {
    this.#patience = ownTimeout || DEFAULT_PATIENCE_MS;
    this.#room = driver.pool && roomOf(driver.pool());
  }

  /** A read seldom meets a lock, so it takes a seat only once it has. That leaves them to the writes. */
  async run<T>(isWrite: boolean, transaction: Transaction<T>): Promise<T> {
    const room = this.#room;
    // Over HTTP, a wait holds none of the application's connections.
    if (!room) return this.driver.onlyBatches ? this.#seated(this.#patience, transaction) : transaction(undefined);
    const leave = isWrite && room.seats.tryEnter();
    if (leave) return this.#seated(this.#patience, transaction).finally(leave);
    const first = await this.#briefly(isWrite, transaction);
    return first.is === "done" ? first.result : this.#inLine(room, isWrite, transaction, first.error);
  }

  /** It keeps its place for a seat while it tries. Otherwise newcomers could keep it from a busy row for good. */
  async #inLine<T>(room: Room, isWrite: boolean, transaction: Transaction<T>, cause: unknown): Promise<T> {
    const deadline = performance.now() + this.#patience;
    const waiting = new AbortController();
    const { signal } = waiting;
    const seat = room.seats.enter(this.#patience, 1, signal).finally(() => waiting.abort());
    try {
      for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
        await sleep(pause, undefined, { signal }).catch(() => {});
        const turn = await room.line.enter(this.#patience, 1, signal);
        if (!turn) break;
        const limit = room.seats.capacity > 0 ? BRIEF_MS : Math.min(pause, deadline - performance.now());
        const tried = await this.#briefly(isWrite, transaction, limit).finally(turn);
        if (tried.is === "done") return tried.result;
      }
      if (!(await seat)) throw lockedOut(cause);
      return await this.#seated(deadline - performance.now(), transaction);
    } finally {
      waiting.abort();
      (await seat)?.();
    }
  }

  async #seated<T>(patience: number, transaction: Transaction<T>): Promise<T> {
    try {
      return await within(patience, transaction);
    } catch (error) {
      throw isLockTimeout(this.driver.errorIn(error)) ? lockedOut(error) : error;
    }
  }

  async #briefly<T>(isWrite: boolean, transaction: Transaction<T>, limit: number = BRIEF_MS): Promise<Try<T>> {
    try {
      return { is: "done", result: await within(Math.min(limit, this.#patience), transaction) };
    } catch (error) {
      const failure = this.driver.errorIn(error);
      // If a timeout fires just as a row's lock is granted, PostgreSQL can report it as a cancellation.
      if (isLockTimeout(failure) || (isWrite && isCancelled(failure))) return { is: "locked-out", error };
      throw error;
    }
  }
}

/** SET takes no snapshot, so `onTransaction` can still choose the isolation level. 0 would mean no limit. */
const limitTo = (milliseconds: number): string => `set local lock_timeout = ${Math.max(Math.ceil(milliseconds), 1)}`;

const within = <T>(patience: number, transaction: Transaction<T>): Promise<T> =>
  whileRowsAreBusy(patience, (left, busy) => transaction(limitTo(left), busy));

const lockedOut = (cause: unknown): Error =>
  unavailable("Another transaction has long held a lock that this request needs.", cause);
