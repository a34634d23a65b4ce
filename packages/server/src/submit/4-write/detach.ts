import { ensure, pick, type Row } from "#protocol";
import { type Session, UNCONFIRMED, Violation } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { storedOperation } from "../soft-delete/seams.js";
import type { Dependency } from "./dependencies.js";

/**
 * An album and its cover each wait for the other's delete. A child that follows its parent's rename waits for that, and
 * the rename for the child. Where foreign keys cannot wait for the commit, such a row first lets go, by a null in its own.
 */
export class Detacher {
  /** The values that have been taken out of each row. */
  readonly #taken = new Map<PlannedWrite, Row>();
  readonly #tried = new Set<Dependency>();

  constructor(
    private readonly session: Session,
    private readonly reaches: Reaches,
  ) {}

  /** Gives those of the dependencies that no longer hold. */
  *detach(unmet: readonly Dependency[]): Task<Dependency[]> {
    const byWrite = new Map<PlannedWrite, Dependency[]>();
    for (const dependency of unmet) {
      if (!this.#tried.has(dependency) && this.#fieldsToClear(dependency).length > 0)
        ensure(byWrite, dependency.first, () => []).push(dependency);
      this.#tried.add(dependency);
    }
    const lifted: Dependency[] = [];
    for (const [set, writes] of groupBySet([...byWrite.keys()])) {
      const fieldsOf = (write: PlannedWrite): string[] =>
        (byWrite.get(write) ?? []).flatMap((dependency) => this.#fieldsToClear(dependency));
      const updates = writes.map((write) => ({
        key: write.key,
        values: Object.fromEntries(fieldsOf(write).map((field) => [field, null])),
      }));
      const results = yield* this.session.write(set, "update", updates, true);
      for (const [at, write] of writes.entries()) {
        // A check or a policy may forbid the null, and the constraint may yet be deferrable.
        if (results[at] instanceof Violation || results[at] === UNCONFIRMED) continue;
        this.#taken.set(write, { ...this.#taken.get(write), ...pick(fieldsOf(write), write.store ?? {}) });
        for (const dependency of byWrite.get(write) ?? []) lifted.push(dependency);
      }
    }
    return lifted;
  }

  /** The nullable fields of the foreign key that the row's own write is sure to overwrite or delete. */
  #fieldsToClear({ cause, first, next, fields }: Dependency): string[] {
    if (cause !== "leaves-parent" && cause !== "leaves-value") return [];
    // A row that is only flagged keeps its foreign keys, and satisfies those of others.
    if (storedOperation(first) !== first.op || storedOperation(next) !== next.op) return [];
    const { set, op, values, isPrepared } = first;
    const cascades = cause === "leaves-parent" ? (this.reaches.get(set)?.cascadingFields ?? []) : [];
    // A handler that has yet to run may take an update's value back.
    const isFinal = (field: string): boolean =>
      op === "delete" || (field in values && (isPrepared || !set.rules.onUpdate));
    return fields.filter(
      (field) => set.entity.fields.get(field)?.description.nullable && isFinal(field) && !cascades.includes(field),
    );
  }

  /** The rows whose delete a trigger has turned into an update, with the values that they must get back. Each comes once. */
  takeSpared(): [PlannedWrite, Row][] {
    const spared = [...this.#taken].filter(([write]) => write.outcome === "spared");
    this.#taken.clear();
    return spared;
  }
}
