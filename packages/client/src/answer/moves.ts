import { ensure, type Row, type RowId } from "#protocol";
import { movesOver, rebased, type SavedWrite } from "../bases/saved-write.js";
import { noteTaken } from "../edit/needless-removal.js";
import type { Base } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import { writerOf } from "../ledger/changeset.js";
import { expectedBase, withBase } from "../ledger/expected-row.js";
import type { Standpoint } from "../ledger/standpoint.js";
import { withShownOriginals } from "../merges/across-writers.js";
import { pastSavedEdits } from "../merges/count-once.js";
import { nameOf, sameRow } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { Writer } from "../state/writer.js";
import { changesToMove, moveOntoInsert, replaceTemporaryKeys } from "./move-edits.js";
import type { FiledWrite } from "./writes.js";

/** The accepted writes of one row that its later changes have not been moved over yet. */
interface Owed {
  readonly set: SetModel;
  readonly id: RowId;
  readonly writes: SavedWrite[];
  /** The last base that was moved, what came of it, and over how many writes. A row's changes mostly expect the same. */
  last?: { readonly edit: Standpoint; readonly from: Row; readonly to: Base; readonly count: number };
}

/**
 * Moves later edits over accepted writes, so that they do not conflict with them. A batch may write one row a thousand
 * times, so a change is moved once, over all of them: when its own answer is read, or at the end of the batch.
 */
export class Moves {
  readonly #owed = new Map<string, Owed>();
  #hasNewKeys = false;

  constructor(private readonly state: State) {}

  add(writes: readonly FiledWrite[], hasNewKeys: boolean): void {
    const { state } = this;
    this.#hasNewKeys ||= hasNewKeys;
    for (const filed of writes) {
      const { set, filedUnder: id, write } = filed;
      if (!write.isInsert && !write.isGone) {
        ensure(this.#owed, nameOf(set.name, id), () => ({ set, id, writes: [] })).writes.push(write);
        continue;
      }
      // The row begins or ends here, so what is owed under its key belongs to the time before.
      this.#pay(nameOf(set.name, write.id));
      if (write.isGone) noteTaken(new Writer(state, writerOf(write)), write);
      else moveOntoInsert(state, filed);
    }
  }

  /** Moves the changeset that is next in the queue, and is about to leave it. */
  catchUp(slot: string): void {
    const { state } = this;
    if (this.#hasNewKeys) replaceTemporaryKeys(state, slot);
    if (this.#owed.size === 0) return;
    for (const change of [...state.ledger.contents(slot)]) {
      const owed = this.#owed.get(nameOf(change.set, change.id));
      if (owed) this.#move(change, owed);
    }
  }

  /** Moves all that is left in the ledger. */
  finish(): void {
    const { state } = this;
    for (const name of this.#owed.keys()) this.#pay(name);
    if (this.#hasNewKeys) for (const { slot } of state.ledger.changesets) replaceTemporaryKeys(state, slot);
    this.#hasNewKeys = false;
  }

  #pay(name: string): void {
    const owed = this.#owed.get(name);
    this.#owed.delete(name);
    if (owed) for (const change of changesToMove(this.state, owed.set, owed.id)) this.#move(change, owed);
  }

  #move(change: Change, owed: Owed): void {
    const { ledger } = this.state;
    const { set, writes, last } = owed;
    const from = expectedBase(change);
    if (!from) return;
    const edit = ledger.standpointOf(change);
    const isLikeLast =
      last?.edit.writer === edit.writer && last.edit.builtOn === edit.builtOn && sameRow(last.from, from.row);
    const start = isLikeLast ? last : { to: from, count: 0 };
    let { to } = start;
    for (const write of writes.slice(start.count)) {
      if (movesOver(edit, write)) to = pastSavedEdits(set, rebased(set, to, write), write);
    }
    owed.last = { edit, from: from.row, to, count: writes.length };
    const base = withShownOriginals(set, change, edit.writer, to, writes);
    if (base.row !== from.row) ledger.replace(change, withBase(change, base));
  }
}
