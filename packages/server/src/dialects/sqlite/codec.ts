import type { Field } from "../../define/entity.js";
import { typeOf } from "../../drizzle/columns.js";
import { cellReader, type DriverCodecs } from "../../drizzle/values.js";
import { UnsafeInteger } from "../../store/row-reader.js";
import type { Codec } from "../../store/table-plan.js";
import { unreadableDate } from "../../store/unreadable-date.js";
/** The connection gives a bigint only for an integer that a number cannot hold. */
export function sqliteCodec({ column, stored, options }: Field, _: unknown, codecs: DriverCodecs | undefined): Codec {
  const read = cellReader(column, codecs);
  const mustFit = (stored.kind === "number" || stored.kind === "date") && !options.exclude;
  // NUMERIC affinity stores a large whole float, such as 1e18, as an integer, which loses nothing.
  const isFloat = typeOf(column).is === "numeric";
  return {
    read: (cell) => {
      if (typeof cell === "bigint" && mustFit && !(isFloat && BigInt(Number(cell)) === cell)) throw new UnsafeInteger();
      if (stored.kind !== "date") return read(cell);
      const date = typeof cell === "string" ? parseDate(cell) : (read(cell) as Date);
      return Number.isNaN(date.getTime()) ? unreadableDate(String(cell)) : date;
    },
    write: (value) => column.mapToDriverValue(value),
    // Drizzle reads 1 as true, and anything else, such as -1 or 'true', as false.
    ...(stored.kind === "boolean" && { normalized: (name: string): string => `(${name} = 1)` }),
  };
}

/** An integer column holds text when its default, or another program, writes CURRENT_TIMESTAMP. SQLite takes that as UTC. */
function parseDate(text: string): Date {
  const [, day, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  return new Date(day ? `${day}T${time}${zone}` : Number.NaN);
}

export function countsSeconds({ column }: Field): boolean {
  const type = typeOf(column);
  return type.is === "timestamp" && type.precision === 0;
}
