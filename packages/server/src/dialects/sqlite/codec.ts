import type { Field } from "../../define/entity.js";
import { typeOf } from "../../drizzle/columns.js";
import { UnsafeInteger } from "../../store/row-reader.js";
import type { Codec } from "../../store/table-plan.js";

/** The connection gives a bigint only for an integer that a number cannot hold. */
export function sqliteCodec({ column, stored, options }: Field): Codec {
  const mustFit = (stored.kind === "number" || stored.kind === "date") && !options.exclude;
  // NUMERIC affinity stores a large whole float, such as 1e18, as an integer, which loses nothing.
  const isFloat = typeOf(column).is === "numeric";
  return {
    read: (cell) => {
      if (typeof cell === "bigint" && mustFit && !(isFloat && BigInt(Number(cell)) === cell)) throw new UnsafeInteger();
      return column.mapFromDriverValue(cell);
    },
    write: (value) => column.mapToDriverValue(value),
  };
}

export function countsSeconds({ column }: Field): boolean {
  const type = typeOf(column);
  return type.is === "timestamp" && type.precision === 0;
}
