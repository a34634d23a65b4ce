import { quoted } from "#protocol";
import { DocumentConflicts } from "../documents/document-conflicts.js";
import type { Conflict } from "../edit/conflict.js";
import type { Changeset, OpenChangeset } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import type { Sealed } from "../queue/seal.js";
import { Saver } from "../send/saver.js";
import type { Settlement } from "../state/notice.js";
import type { Reversals } from "../sync/set-internals.js";
import { dropOpenEdits } from "./cancel.js";
import { catchUpOpenEdits } from "./catch-up.js";
import { History } from "./history.js";
import { EditorLockHolder } from "./lock.js";
import { writerIdFor } from "./names.js";
import { OtherTabs } from "./other-tabs.js";

/** An editor, as the rest of the client meets it. */
export class EditorWriter extends Saver {
  readonly history: History = new History(this);
  readonly reversals: Reversals = { cancels: 0, others: 0 };
  readonly #documents = new DocumentConflicts(this);
  readonly #otherTabs = new OtherTabs(this);
  readonly #lock: EditorLockHolder;
  #stage: "prepared" | "open" | "closed" = "prepared";
  /** Its screen is hidden or going, so another may have its `keep`. */
  #isNameOffered = false;

  constructor(
    private readonly link: Link,
    private readonly keep: string | undefined,
  ) {
    super(link.state, writerIdFor(keep), link.state.ledger.lastOrder);
    this.#lock = new EditorLockHolder(link.tabs, this.id);
  }

  get isClosed(): boolean {
    return this.#stage === "closed" || this.state.isClosed;
  }

  /** Opens it, unless it is open already. */
  ensureOpen(): void {
    const { state, keep, id } = this;
    state.mustBeOpen();
    if (this.#stage === "open") return;
    if (this.#stage === "closed") throw misuse("This editor is closed. Open another.");
    const namesake = state.editors.get(id);
    if (namesake instanceof EditorWriter && namesake.#isNameOffered) namesake.#giveWay();
    else if (namesake)
      throw misuse(
        `An editor that is kept as ${quoted(keep)} is already open in this tab. Close it first, or share it.`,
      );
    this.#stage = "open";
    state.editors.set(id, this);
    this.#documents.begin();
    state.settlementObservers.add(this.#onSettled);
    // No other tab can know of an editor in memory until it seals something.
    if (keep === undefined) return;
    this.#lock.take();
    this.link.custody.review();
    state.noteCustody(id);
  }

  claim(): void {
    this.#isNameOffered = false;
    this.ensureOpen();
  }

  offerName(): void {
    this.#isNameOffered = true;
  }

  /** Its open edits are kept, so only its history goes. */
  #giveWay(): void {
    this.state.batch(() => {
      this.close();
      this.#stage = "prepared";
    });
  }

  close(): void {
    const { state, id } = this;
    const wasOpen = this.#stage === "open";
    this.#stage = "closed";
    if (!wasOpen) return;
    const closeNow = (): void => {
      if (this.keep === undefined && !state.isClosed) state.run(() => dropOpenEdits(state, id));
      this.history.clear();
      state.editors.delete(id);
      state.settlementObservers.delete(this.#onSettled);
      // A kept editor whose lock another tab has is still open there.
      const isClosedEverywhere = this.#lock.release() || this.keep === undefined;
      if (state.ledger.queue.some(this.owns)) {
        if (isClosedEverywhere) this.link.custody.noteClosed(id);
        if (!state.isClosed) this.link.custody.review();
      }
      state.noteCustody(id);
    };
    state.batch(closeNow, () => id);
  }

  protected override get marks(): Pick<OpenChangeset, "writer" | "isVolatile"> {
    return this.keep === undefined ? { writer: this.id, isVolatile: true } : { writer: this.id };
  }

  override listed(): readonly Changeset[] {
    return this.changesets.filter(this.owns);
  }

  override awaitedOf({ own }: Sealed): readonly string[] {
    return own;
  }

  override get awaitsQueue(): boolean {
    return false;
  }

  override onSealed({ id }: Sealed): void {
    if (this.#stage === "open") this.#lock.take();
    if (this.keep !== undefined) this.#otherTabs.onSealed(id);
    this.history.onSealed(this.state.ledger.queue.findLast((each) => each.id === id));
  }

  override conflictsIn(slots: readonly string[]): Conflict[] {
    return this.#documents.conflictsIn(slots);
  }

  override documentConflictOn(set: SetModel, target: unknown): Conflict | undefined {
    return this.#documents.conflictOn(set, this.state.bases.keys.idOf(set, target));
  }

  override onParked(slot: string): void {
    this.#documents.onParked(slot);
  }

  override onResolved(): void {
    this.history.clear();
  }

  readonly #onSettled = (settlement: Settlement): void => {
    if (settlement.writer !== this.id) return;
    const isOthersAct = this.keep !== undefined && this.#otherTabs.hasActedOn(settlement);
    if (!isOthersAct && !settlement.resolved?.length) return;
    this.history.clear();
    this.state.tell(this.id);
  };

  override beforeOtherTabs(): (() => void) | undefined {
    if (this.keep === undefined) return undefined;
    const noteDiscards = this.#otherTabs.watchDiscards();
    const hasActed = this.history.isEmpty ? undefined : this.#otherTabs.watch();
    return () => {
      noteDiscards?.();
      if (hasActed?.()) this.history.clear();
    };
  }

  override onSavedElsewhere(since: number): void {
    if (this.keep === undefined) catchUpOpenEdits(this, since);
  }
}
