import type { ReadableSet, SetTypes } from "../types.js";

/** A row, its key, or the value of a key that has one field. Null and undefined stand for no row. */
export type KeyIn<T extends SetTypes> = NoInfer<T["key"] | T["id"]> | null | undefined;

export type EntryIn<T extends SetTypes> = ReturnType<ReadableSet<T>["entry"]>;

export type UpdatableSet<T extends SetTypes> = ReadableSet<T> & {
  /** A form needs a set whose rules allow `"update"`. */
  update(row: NoInfer<T["row"]>, patch: NoInfer<T["patch"]>): NoInfer<T["row"]>;
};
