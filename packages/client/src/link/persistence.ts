import type { IfmatchError } from "#protocol";
import type { Notice } from "../state/notice.js";
import { type Recorder, toText } from "../state/records.js";
import type { Keeper, Operation, State } from "../state/state.js";
import { type StorageConnection, type StorageSnapshot, storageError } from "../storage/storage.js";
import { replay, takeIn, undo } from "./replay.js";
import { Unwritten } from "./unwritten.js";

/**
 * Writes a client's records soon after they change, and reads those of other tabs. Edits show at once and are written
 * later, so two tabs can race: the one that loses undoes its unwritten operations, takes in the winner's records, and
 * runs its operations again. Every tab thus acts as if all operations had come in one order.
 */
export class Persistence implements Keeper {
  #state!: State;
  #unwritten = new Unwritten();
  /** The storage's revision that the state is built on. Undefined until the first read. */
  #revision: number | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #isScheduled = false;
  #isRestoring = false;
  /** An operation that could not be run again. The next flush reports it. */
  #lost: IfmatchError | undefined;

  constructor(
    private readonly connection: StorageConnection,
    private readonly events: { onWritten(): void; onError(error: IfmatchError | null): void },
  ) {}

  readonly record: Recorder = (address, before, after) => {
    if (!this.#isRestoring) this.#unwritten.record(address, before, after);
  };

  onNotice(notice: Notice): void {
    this.#unwritten.notices.push(notice);
  }

  onOperation(run: Operation<unknown>): void {
    this.#unwritten.operations.push({ run, foreign: undefined });
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    this.#inTurn(() => {
      this.#isScheduled = false;
      return this.#write();
    }).catch(() => {});
  }

  async attach(state: State): Promise<void> {
    this.#state = state;
    await this.refresh();
  }

  /** Takes in what other tabs have written. */
  refresh(): Promise<void> {
    return this.#inTurn(() => this.#read());
  }

  /** Resolves when all that has happened so far is in the storage. */
  persist(): Promise<void> {
    return this.#inTurn(() => this.#write());
  }

  /** The same for the application, which must also hear of an edit that was lost. */
  async flush(): Promise<void> {
    await this.persist();
    const lost = this.#lost;
    this.#lost = undefined;
    if (lost) throw lost;
  }

  async close(): Promise<void> {
    await this.#inTurn(async () => this.connection.close());
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const result = this.#turn.then(work).catch((cause: unknown) => {
      const error = storageError(cause);
      this.events.onError(error);
      throw error;
    });
    this.#turn = result.catch(() => {});
    return result;
  }

  async #write(): Promise<void> {
    // Stop at the first write that succeeds, or steady typing could starve a flush. What came during that write has
    // scheduled one of its own.
    while (!this.#unwritten.isEmpty) {
      if (await this.#tryWrite()) return;
      await this.#read();
    }
    // Operations that changed no record need no replay.
    this.#unwritten = new Unwritten();
  }

  /** False if another tab has written since this one last read. Then, as after a failure, it all stays unwritten. */
  async #tryWrite(): Promise<boolean> {
    const mine = this.#unwritten;
    const revision = this.#revision as number;
    this.#unwritten = new Unwritten();
    const records = mine.recordsByArea();
    let isWritten = false;
    try {
      isWritten = await this.connection.write(revision, { ...records, notices: mine.notices.map(toText) });
    } finally {
      if (!isWritten) this.#unwritten = mine.append(this.#unwritten);
    }
    if (!isWritten) return false;
    this.#revision = revision + 1;
    this.events.onWritten();
    this.events.onError(this.#lost ?? null);
    return true;
  }

  /**
   * | The storage's revision | Means                          | So                                    |
   * | ---------------------- | ------------------------------ | ------------------------------------- |
   * | is the one last seen   | no other tab has written       | nothing                               |
   * | has gone back to 0     | it was wiped under this client | all that is in memory is written anew |
   * | is any other           | another tab has written        | undo, take in, replay                 |
   */
  async #read(): Promise<void> {
    const snapshot = await this.connection.read(this.#revision);
    if (snapshot.revision === this.#revision) return;
    if (snapshot.revision === 0 && this.#revision) this.#recordEverything();
    else this.#state.batch(() => this.#catchUp(snapshot));
  }

  #recordEverything(): void {
    this.#revision = 0;
    for (const [address, value] of this.#state.records()) this.record(address, undefined, value);
  }

  #catchUp(snapshot: StorageSnapshot): void {
    const state = this.#state;
    const mine = this.#unwritten;
    this.#unwritten = new Unwritten();
    const written = this.#restoring(() => {
      undo(state, mine);
      return takeIn(state, snapshot);
    });
    this.#revision = snapshot.revision;
    replay(state, mine, written, {
      onKept: (operation) => this.#unwritten.operations.push(operation),
      onLost: (error) => {
        this.#lost = error;
        this.events.onError(error);
      },
    });
  }

  /** What `work` does to the state only makes it match the storage, so it is not recorded for writing. */
  #restoring<T>(work: () => T): T {
    this.#isRestoring = true;
    try {
      return work();
    } finally {
      this.#isRestoring = false;
    }
  }
}
