import { ensure, type Row, type RowId } from "#protocol";
import type { Call } from "../../call/call.js";
import { linkedId, type SetModel } from "../../define/model.js";
import type { Glimpse } from "../../store/plan/plan.js";
import { type FindOptions, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";

/**
 * The whole rows that were read for a changeset before its transaction, with no lock and in the caller's scope. Whoever
 * needs one again finds it here, and a plan guards that it is still the same.
 */
export class SeenRows {
  readonly #bySet = new Map<SetModel, Map<RowId, Glimpse>>();

  constructor(private readonly call: Call) {}

  *add(session: Session, set: SetModel, keys: readonly Row[], options: FindOptions): Task<void> {
    // With no round trip to save, the transaction reads the rows again, and needs no marks.
    const glimpses = this.call.runtime.database.isDistant
      ? yield* session.glimpse(set, keys, options)
      : (yield* session.find(set, keys, options)).map((found) => ({ found, mark: undefined }));
    const rows = ensure(this.#bySet, set, () => new Map());
    for (const [at, key] of keys.entries()) rows.set(linkedId(set, set.key, key), glimpses[at] as Glimpse);
  }

  get(set: SetModel, key: Row): Glimpse | undefined {
    return this.#bySet.get(set)?.get(linkedId(set, set.key, key));
  }

  /** Undefined unless each of the rows has been seen, and is in the scope. */
  all(set: SetModel, keys: readonly Row[]): Row[] | undefined {
    if (!this.#bySet.has(set)) return undefined;
    const rows = keys.map((key) => visible(this.get(set, key)?.found));
    return rows.every((row) => row !== undefined) ? rows : undefined;
  }

  /** The row under each key. Only those that have not been seen are read. */
  async read(set: SetModel, keys: readonly Row[]): Promise<(Row | undefined)[]> {
    const unseen = keys.filter((key) => !this.get(set, key));
    const scope = await this.call.scopeOf(set);
    if (unseen.length > 0)
      await this.call.read((session) => this.add(session, set, unseen, { scope }), "one statement");
    return keys.map((key) => visible(this.get(set, key)?.found));
  }
}
