import { mapLeaves, type Reference, type Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { needsTransaction } from "../../store/only-batches.js";
import { type Found, type Session, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, isReference } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { refusalOf } from "../changeset/refusal.js";
import { withKnownKeys } from "./new-keys.js";

/** What references to new rows stand for. An insert gives its key. Any other field is read, if something refers to it. */
export class GeneratedValues {
  /** The inserts of which more than the key is referred to. */
  #wanted: Set<number> | undefined;
  readonly #rows = new Map<number, Row | undefined>();

  constructor(
    private readonly session: Session,
    private readonly changes: readonly Change[],
    private readonly keyOf: (change: number) => Row,
    private readonly before: readonly Found[],
  ) {}

  resolve({ change: index, field }: Reference): unknown {
    const key = this.keyOf(index);
    if (field in key) return key[field];
    // `onConflict` may have put the stored row in the insert's place.
    const value = (this.#rows.get(index) ?? visible(this.before[index]))?.[field] ?? null;
    if (value !== null) return value;
    const change = this.changes[index] as Change;
    const violation = new Violation("other", "Got no value that other rows could refer to. Give it one.", [field]);
    throw refusalOf([[{ change, set: change.set }, violation]]);
  }

  /** The writes are of one set, and have just been tried. */
  *readAfter(set: SetModel, writes: readonly PlannedWrite[]): Task<void> {
    if (set.targetFields.length === 0 || writes[0]?.op !== "insert") return;
    this.#wanted ??= this.#findWanted();
    const wanted = writes.filter(({ change, outcome }) => outcome === "written" && this.#wanted?.has(change.index));
    if (wanted.length === 0) return;
    if (this.session.plan?.onlyBatches)
      throw needsTransaction(this.session.plan, `Referring to a generated value in ${set.name} that is not its key`);
    const keys: Row[] = [];
    for (const { key } of wanted) keys.push(yield* withKnownKeys(key));
    const found = yield* this.session.find(set, keys, { only: set.targetFields });
    for (const [at, { change }] of wanted.entries()) this.#rows.set(change.index, visible(found[at]));
  }

  #findWanted(): Set<number> {
    const wanted = new Set<number>();
    const note = (value: unknown): unknown => {
      if (isReference(value) && !this.changes[value.change]?.set.key.includes(value.field)) wanted.add(value.change);
      return value;
    };
    for (const { values, actions } of this.changes) {
      for (const field in values) note(values[field]);
      for (const { input } of actions) mapLeaves(input, note);
    }
    return wanted;
  }
}
