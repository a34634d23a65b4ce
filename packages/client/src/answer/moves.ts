import { ensure, type Row, type RowId } from "#protocol";
import { pastSavedEdits } from "../edit/count-once.js";
import { noteTaken } from "../edit/needless-removal.js";
import type { SetModel } from "../model/sets.js";
import { nameOf } from "../queue/ancestors.js";
import { sameRow } from "../state/cache.js";
import type { Change } from "../state/change.js";
import { expectedRow, expecting } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { advance, type Step } from "../state/step.js";
import { changesToMove, moveOntoInsert, replaceTemporaryKeys } from "./move-edits.js";
import type { Write } from "./steps.js";

/** The accepted writes of one row that its later changes have not been moved over yet. */
interface Owed {
  readonly set: SetModel;
  readonly id: RowId;
  readonly steps: Step[];
  /** The last row that was moved, what came of it, and over how many steps. A row's changes mostly expect the same. */
  last?: { readonly from: Row; readonly to: Row; readonly count: number };
}

/**
 * Moves later edits over accepted writes, so that they do not conflict with them. A batch may write one row a thousand
 * times, so a change is moved once, over all of them: when its own answer is read, or at the end of the batch.
 */
export class Moves {
  readonly #owed = new Map<string, Owed>();
  #hasNewKeys = false;

  constructor(private readonly state: State) {}

  add(writes: readonly Write[], hasNewKeys: boolean): void {
    const { state } = this;
    this.#hasNewKeys ||= hasNewKeys;
    for (const write of writes) {
      const { set, filedUnder: id, step } = write;
      if (!step.isInsert && !step.isGone) {
        ensure(this.#owed, nameOf(set.name, id), () => ({ set, id, steps: [] })).steps.push(step);
        continue;
      }
      // The row begins or ends here, so what is owed under its key belongs to the time before.
      this.#pay(nameOf(set.name, step.id));
      if (step.isGone) noteTaken(state, step);
      else moveOntoInsert(state, write);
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
    const { set, steps, last } = owed;
    const from = expectedRow(change);
    if (!from) return;
    const start = last && sameRow(last.from, from) ? last : { to: from, count: 0 };
    const to = steps
      .slice(start.count)
      .reduce((row, step) => pastSavedEdits(set, advance(set, row, step), step), start.to);
    owed.last = { from, to, count: steps.length };
    if (to !== from) this.state.ledger.replace(change, expecting(change, to));
  }
}
