import { Budget } from "../../store/budget.js";
import type { Cells } from "../../store/driver.js";
import type { Gate, Leave } from "../../store/gate.js";
import { unavailable } from "../../store/store.js";
import type { Task } from "../../store/task.js";

// A small request can read a whole reply's bytes, as a save of a few hundred wide rows does. Nothing shows that
// beforehand, and a driver holds all the rows of a result. If every connection did so at once, they would fill the heap.
// So only a transaction that has a turn may read more than a page's bytes in one statement.
//
// | A turn is | The statement may bring | Afterwards                                                             |
// | --------- | ----------------------- | ---------------------------------------------------------------------- |
// | free      | its whole budget        | The transaction keeps the turn if the rows were more than a page       |
// | not free  | a page's bytes          | If there were more, the transaction waits for a turn, and begins again |

/** Rows are held as the driver's text, as values, and in the reply. */
const HEAP_FOR_EACH_BYTE = 4;
const PATIENCE_MS = 20_000;

class NeedsTurn extends Error {}

/** Is handed each row, and charges it to its budget. Null stands for one that the database held back. */
export type Take = (cells: Cells | null) => boolean;

/** One transaction's turn at large reads. */
export class LargeReads {
  /** What any statement may bring. */
  readonly freeBytes: number;
  readonly #weight: number;
  #leave: Leave | undefined;

  constructor(
    private readonly memory: Gate,
    maxReplyBytes: number,
  ) {
    this.freeBytes = Budget.page(maxReplyBytes).left;
    this.#weight = Math.min(maxReplyBytes * HEAP_FOR_EACH_BYTE, memory.capacity);
  }

  /** Runs the transaction, and once more if it has to wait for a turn. It holds no connection meanwhile. */
  async around<T>(transaction: () => Promise<T>): Promise<T> {
    try {
      return await transaction();
    } catch (error) {
      if (!(error instanceof NeedsTurn)) throw error;
      this.#leave = await this.memory.enter(PATIENCE_MS, this.#weight);
      if (!this.#leave) throw unavailable("The server is busy with other large reads.", undefined);
      return await transaction();
    } finally {
      this.#leave?.();
    }
  }

  *scan(budget: Budget, take: Take, scanUpTo: (bytes: number, take: Take) => Task<void>): Task<void> {
    const wanted = budget.left;
    if (this.#leave || wanted <= this.freeBytes) return yield* scanUpTo(wanted, take);
    const leave = this.memory.tryEnter(this.#weight);
    if (!leave)
      return yield* scanUpTo(this.freeBytes, (cells) => {
        if (!cells) throw new NeedsTurn();
        return take(cells);
      });
    try {
      yield* scanUpTo(wanted, take);
    } finally {
      // Reads that share a round trip may each have taken a turn.
      if (wanted - budget.left > this.freeBytes && !this.#leave) this.#leave = leave;
      else leave();
    }
  }
}
