import { isPlainObject, mapLeaves, type Row, type RowId, valueId } from "#protocol";
import type { Change } from "../ledger/change.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";

/** The keys that new rows have got, so that a draft and its temporary key go on meaning the stored row. */
export class RealKeys {
  readonly #byTemporary = new Map<RowId, unknown>();

  /** With undefined for `real`, the key is temporary again. */
  learn(temporary: unknown, real: unknown): void {
    this.#byTemporary.set(valueId(temporary), real);
  }

  /** Any value but a temporary key that has been saved is given back as it is. */
  of(value: unknown): unknown {
    return isTemporary(value) ? (this.#byTemporary.get(valueId(value)) ?? value) : value;
  }

  /** `value` with each temporary key that has been saved replaced by the real one. */
  within<T>(value: T): T {
    return this.#byTemporary.size > 0 ? (mapLeaves(value, (leaf) => this.of(leaf)) as T) : value;
  }

  /** What a change sets, with real keys. An origin holds only while it has its value, so it gets them too. */
  withinEdit({ values, origins, actions }: Change): Pick<Change, "values" | "origins" | "actions"> {
    return { values: this.within(values), origins: this.within(origins), actions: this.within(actions) };
  }

  /** The id that a row has now, which had this one before. */
  idAfter({ key }: SetModel, id: RowId): RowId {
    const real = (part: RowId): RowId => {
      const value = this.#byTemporary.get(part);
      return value === undefined ? part : valueId(value);
    };
    return key.length === 1 ? real(id) : JSON.stringify((JSON.parse(id as string) as RowId[]).map(real));
  }

  /** Takes a row, a key, or the value of a key that has one field. */
  idOf(set: SetModel, target: unknown): RowId {
    const { key } = set;
    const first = key[0] as string;
    const isRow = typeof target === "object" && target !== null && (key.length > 1 || first in target);
    const idOfPart = (value: unknown): RowId => {
      if (value === undefined) throw misuse(`A row of ${set.name} is needed here, or its key (${key.join(", ")}).`);
      return valueId(this.of(value));
    };
    if (!isRow) return idOfPart(key.length > 1 || isPlainObject(target) ? undefined : target);
    const row = target as Row;
    return key.length === 1 ? idOfPart(row[first]) : JSON.stringify(key.map((field) => idOfPart(row[field])));
  }
}
