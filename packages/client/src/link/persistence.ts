import { IfmatchError } from "#protocol";
import { Watch } from "../state/cache.js";
import { fromText, isCacheRecord, type Recorder, toText } from "../state/records.js";
import type { Keeper, Notice, Operation, State } from "../state/state.js";
import type { Records, StorageConnection, StorageSnapshot } from "../storage/storage.js";

/** What has happened in memory since the last write. */
class Unwritten {
  readonly records = new Map<string, { before: unknown; after: unknown }>();
  readonly operations: { readonly run: Operation<unknown>; foreign?: Watch }[] = [];
  readonly notices: Notice[] = [];

  get isEmpty(): boolean {
    return this.records.size === 0 && this.notices.length === 0;
  }

  /** Takes in what happened after this. */
  append(later: Unwritten): this {
    for (const [key, { before, after }] of later.records)
      this.records.set(key, { before: (this.records.get(key) ?? { before }).before, after });
    for (const operation of later.operations) this.operations.push(operation);
    this.notices.push(...later.notices);
    return this;
  }
}

export function storageError(cause: unknown): IfmatchError {
  if (cause instanceof IfmatchError) return cause;
  const { name, message } = cause as Error;
  const reason = name === "QuotaExceededError" ? "it is full. Free some space, or call clearCache()." : message;
  return new IfmatchError("STORAGE", `The client's storage failed: ${reason}`, { cause });
}

/**
 * Writes a client's records soon after they change, and reads those of other tabs. Edits show at once and are written
 * later, so two tabs can race: the one that loses undoes its unwritten operations, takes in the winner's records, and
 * runs its operations again. Every tab thus acts as if all operations had come in one order.
 */
export class Persistence implements Keeper {
  #state!: State;
  #unwritten = new Unwritten();
  #revision: number | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #isScheduled = false;
  #isRestoring = false;
  /** An operation that could not be run again. The next flush reports it. */
  #dropped: IfmatchError | undefined;

  constructor(
    private readonly connection: StorageConnection,
    private readonly events: { onWritten(): void; onError(error: IfmatchError | null): void },
  ) {}

  readonly record: Recorder = (address, before, after) => {
    if (this.#isRestoring) return;
    const key = JSON.stringify(address);
    const known = this.#unwritten.records.get(key);
    if (known) known.after = after;
    else this.#unwritten.records.set(key, { before, after });
  };

  onNotice(notice: Notice): void {
    this.#unwritten.notices.push(notice);
  }

  onOperation(run: Operation<unknown>): void {
    this.#unwritten.operations.push({ run });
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
    const dropped = this.#dropped;
    this.#dropped = undefined;
    if (dropped) throw dropped;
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
    while (!this.#unwritten.isEmpty) {
      const batch = this.#unwritten;
      this.#unwritten = new Unwritten();
      const records = [...batch.records].map(([key, { after }]): Records[number] => [key, toText(after)]);
      let isWritten = false;
      try {
        isWritten = await this.connection.write(this.#revision as number, {
          cache: records.filter(([key]) => isCacheRecord(key)),
          modifications: records.filter(([key]) => !isCacheRecord(key)),
          notices: batch.notices.map((notice) => toText(notice) as string),
        });
      } finally {
        if (!isWritten) this.#unwritten = batch.append(this.#unwritten);
      }
      if (!isWritten) await this.#read();
      else {
        this.#revision = (this.#revision as number) + 1;
        this.events.onWritten();
        this.events.onError(this.#dropped ?? null);
        // What came during this write has a write of its own scheduled, and a steady typist must not starve a flush.
        return;
      }
    }
    this.#unwritten = new Unwritten();
  }

  async #read(): Promise<void> {
    const snapshot = await this.connection.read(this.#revision);
    if (snapshot.revision === this.#revision) return;
    const state = this.#state;
    // The storage was wiped under a running client. What is in memory is all that is left, so it is written anew.
    if (snapshot.revision === 0 && this.#revision) return this.#rewrite();
    const mine = this.#unwritten;
    this.#unwritten = new Unwritten();
    state.batch(() => {
      const watches = mine.operations.map((operation) => {
        operation.foreign ??= new Watch();
        return operation.foreign;
      });
      this.#restoring(() => {
        for (const [key, { before }] of mine.records) state.restore(JSON.parse(key), before);
      });
      // A row whose save is undone is under its temporary key again, where the edits from before that save must find it.
      for (const { aliases } of mine.notices)
        for (const [temporary] of aliases) state.lineage.alias(temporary, undefined);
      const seen = new Watch();
      state.cache.watches.add(seen);
      this.#restoring(() => this.#takeIn(snapshot));
      state.cache.watches.delete(seen);
      for (const watch of watches) watch.include(seen);
      this.#revision = snapshot.revision;
      for (const operation of mine.operations) {
        try {
          operation.run(operation.foreign);
          this.#unwritten.operations.push(operation);
        } catch (cause) {
          this.#dropped = new IfmatchError(
            "STORAGE",
            `An edit crossed with another tab's and could not be kept: ${(cause as Error).message}`,
            { cause },
          );
          this.events.onError(this.#dropped);
        }
      }
      for (const notice of mine.notices) state.learn(notice);
    });
  }

  #rewrite(): void {
    this.#revision = 0;
    for (const [address, value] of this.#state.records()) this.record(address, undefined, value);
  }

  #restoring(work: () => void): void {
    this.#isRestoring = true;
    try {
      work();
    } finally {
      this.#isRestoring = false;
    }
  }

  #takeIn({ cache, modifications, notices, isWhole }: StorageSnapshot): void {
    const state = this.#state;
    const records = new Map([...cache, ...modifications]);
    if (isWhole)
      for (const [address] of [...state.records()])
        if (!records.has(JSON.stringify(address))) state.restore(address, undefined);
    for (const [key, text] of records) state.restore(JSON.parse(key), fromText(text));
    for (const notice of notices) state.learn(fromText(notice) as Notice);
  }
}
