import type { IfmatchError } from "#protocol";
import { newId } from "../model/ids.js";
import { type Recorder, toText } from "../model/records.js";
import { type Notice, noticeToText } from "../state/notice.js";
import type { Keeper, Operation, State } from "../state/state.js";
import { type Records, type StorageConnection, type StorageSnapshot, storageError } from "../storage/storage.js";
import { BIRTHMARK_KEY, type Birthmark, birthmarkAfter, isReplaced, type Sighting } from "./birthmark.js";
import { replay, takeIn, undo } from "./replay.js";
import { rescue } from "./rescue.js";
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
  #mark: Birthmark | undefined;
  /** What the unwritten operations have rescued from cleared storages. */
  #rescued: Birthmark["rescued"] | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #isScheduled = false;
  #isRestoring = false;
  /** An operation that could not be run again. The next flush reports it. */
  #lost: IfmatchError | undefined;

  constructor(
    private readonly connection: StorageConnection,
    private readonly events: { onWritten(): void; onRead?(): void; onError(error: IfmatchError | null): void },
  ) {}

  readonly record: Recorder = (address, before, after, isVolatile) => {
    if (!this.#isRestoring) this.#unwritten.record(address, before, after, isVolatile);
  };

  onNotice(notice: Notice): void {
    this.#unwritten.notices.push(notice);
  }

  onOperation(run: Operation<unknown>): void {
    this.#unwritten.operations.push({ run, foreign: undefined });
    this.#schedule();
  }

  #schedule(): void {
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
    // With nothing to write, only a read can show that the storage has been cleared.
    await this.#inTurn(async () => {
      if (this.#unwritten.isEmpty) await this.#read().catch(() => {});
      await this.#write();
    });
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
    const { service } = this.#state;
    const { cache, modifications } = mine.recordsByArea(service);
    const mark = this.#nextMark(revision + 1);
    const marks: Records = mark === this.#mark ? [] : [[BIRTHMARK_KEY, toText(mark)]];
    const notices = mine.notices.map((notice) => noticeToText(notice, service.revision));
    const batch = { cache, modifications: modifications.concat(marks), notices };
    this.#unwritten = new Unwritten();
    let isWritten = false;
    try {
      isWritten = await this.connection.write(revision, batch);
    } finally {
      if (!isWritten) this.#unwritten = mine.append(this.#unwritten);
    }
    if (!isWritten) return false;
    this.#revision = revision + 1;
    this.#mark = mark;
    this.#rescued = undefined;
    this.events.onWritten();
    this.events.onError(this.#lost ?? null);
    return true;
  }

  #nextMark(revision: number): Birthmark {
    const mark = this.#mark ?? { id: newId(), since: revision, rescued: {} };
    return this.#rescued ? { ...mark, rescued: { ...mark.rescued, ...this.#rescued } } : mark;
  }

  /**
   * | The storage              | Means                            | So                            |
   * | ------------------------ | -------------------------------- | ----------------------------- |
   * | is not the one last seen | it was cleared under this client | undo, take in, rescue, replay |
   * | has the same revision    | no other tab has written         | nothing                       |
   * | has another              | another tab has written          | undo, take in, replay         |
   */
  async #read(isWhole: boolean = false): Promise<void> {
    const snapshot = await this.connection.read(isWhole ? undefined : this.#revision);
    const before = { revision: this.#revision ?? 0, mark: this.#mark };
    const mark = birthmarkAfter(snapshot, before.mark);
    const wasCleared = isReplaced(before, { revision: snapshot.revision, mark });
    if (snapshot.revision === this.#revision && !wasCleared) return;
    if (wasCleared && !snapshot.isWhole && !isWhole) return this.#read(true);
    this.#mark = mark;
    this.#rescued = undefined;
    this.#state.batch(() => {
      const afterwards = [...this.#state.editors.values()].map((editor) => editor.beforeOtherTabs());
      this.#catchUp(snapshot, wasCleared ? before : undefined);
      for (const call of afterwards) call?.();
      this.events.onRead?.();
      // Background sync must hear of a cursor that has gone, even if no row went with it.
      if (!this.#state.feed.cursor) this.#state.tell();
    });
    if (wasCleared) this.#schedule();
  }

  /** Carries over what the state has now. If another tab has done so, the edits may since have been saved. */
  #rescueFrom({ revision, mark }: Sighting): Operation<void> {
    const records = [...this.#state.records()];
    const id = mark?.id ?? "";
    return () => {
      if ((this.#mark?.rescued[id] ?? 0) >= revision) return;
      rescue(this.#state, records, this.#revision === 0);
      this.#rescued = { ...this.#rescued, [id]: revision };
    };
  }

  #catchUp(snapshot: StorageSnapshot, cleared: Sighting | undefined): void {
    const state = this.#state;
    const mine = this.#unwritten;
    this.#unwritten = new Unwritten();
    const written = this.#restoring(() => {
      undo(state, mine);
      if (cleared) mine.operations.unshift({ run: this.#rescueFrom(cleared), foreign: undefined });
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
