import type { Column } from "drizzle-orm";
import { microsecondsOf, own, withMicroseconds } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { itemOf, kindOf, typeOf } from "../../drizzle/columns.js";
import { cellReader, cellWriter, type DriverCodecs } from "../../drizzle/values.js";
import { parseArray, toText } from "../../store/postgres-text.js";
import { UnsafeInteger } from "../../store/row-reader.js";
import type { Codec } from "../../store/table-plan.js";
import { unreadableDate } from "../../store/unreadable-date.js";

const TIMESTAMP =
  /^(\d{4,})-(\d\d-\d\d)(?: (\d\d:\d\d:\d\d)(?:\.(\d+))?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?)?( BC)?$/;

/** The latest and the earliest Date stand for these, and so sort and compare as they do. */
const INFINITIES: Readonly<Record<string, number>> = { infinity: 8.64e15, "-infinity": -8.64e15 };

/** Whole seconds since 1970, as milliseconds, and the digits after them. `Date` misreads early years and old zones. */
function parseTimestamp(text: unknown): { time: number; fraction: string } | undefined {
  const parts = typeof text === "string" && TIMESTAMP.exec(text);
  if (!parts) return undefined;
  const [, year, day, clock = "00:00:00", fraction = "", sign, hours = 0, minutes = 0, seconds = 0, isBC] = parts;
  const offset = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * (sign === "-" ? -1000 : 1000);
  // 1 BC is JavaScript's year 0.
  const number = isBC ? 1 - Number(year) : Number(year);
  const fullYear = (number < 0 ? "-" : "+") + String(Math.abs(number)).padStart(6, "0");
  return { time: Date.parse(`${fullYear}-${day}T${clock}Z`) - offset, fraction };
}

function formatTimestamp(date: Date): string {
  const infinity = Object.keys(INFINITIES).find((name) => INFINITIES[name] === date.getTime());
  if (infinity) return infinity;
  const year = date.getUTCFullYear();
  const rest = date.toISOString().slice(-20, -1) + String(microsecondsOf(date) ?? 0).padStart(3, "0");
  return `${String(year > 0 ? year : 1 - year).padStart(4, "0")}${rest}Z${year > 0 ? "" : " BC"}`;
}

export function postgresCodec(field: Field, set: SetModel, codecs: DriverCodecs | undefined): Codec {
  return codecOf(field.column, field, set, codecs);
}

/** Items follow the rules of their own type, and NULL among them is null. */
function arrayCodec(item: Codec, isNested: boolean): Codec {
  return {
    read: (cell) =>
      (typeof cell === "string" ? parseArray(cell) : (cell as unknown[])).map((each) =>
        each === null ? null : item.read(each),
      ),
    write: (value) =>
      (value as unknown[]).map((each) =>
        each === null ? null : isNested ? item.write(each) : toText(item.write(each)),
      ),
  };
}

/** `column` is the field's own, or that of its array's items. */
function codecOf(column: Column, field: Field, set: SetModel, codecs: DriverCodecs | undefined): Codec {
  const drizzle: Codec = { read: cellReader(column, codecs), write: cellWriter(column) };
  const [type, kind] = [typeOf(column), kindOf(column)];
  switch (type.is) {
    case "array":
      return arrayCodec(codecOf(type.item, field, set, codecs), itemOf(type.item) !== undefined);
    case "day":
      return dateCodec(drizzle, field, set);
    case "timestamp":
      if (kind === "date") return dateCodec(drizzle, field, set);
      return type.hasTimeZone ? { ...drizzle, read: inUtc } : drizzle;
    case "json":
      // The driver has parsed it. Drizzle would parse a string again, and turn "1" into 1.
      return { ...drizzle, read: (cell) => cell };
    case "integer":
      return kind === "number" && !field.options.exclude ? { ...drizzle, read: exactNumber } : drizzle;
    default:
      return drizzle;
  }
}

function dateCodec(drizzle: Codec, { name, column, options, description }: Field, set: SetModel): Codec {
  const isCompared = typeOf(column).is !== "day" && (!!description.concurrencyCheck || set.key.includes(name));
  return {
    read: (cell) => {
      const parsed = parseTimestamp(cell);
      if (!parsed) return own(INFINITIES, cell) ? new Date(INFINITIES[cell as string] as number) : drizzle.read(cell);
      if (Number.isNaN(parsed.time)) return unreadableDate(cell as string);
      const fraction = Number(parsed.fraction.padEnd(6, "0"));
      const date = new Date(parsed.time + Math.floor(fraction / 1000));
      // A row's version moves by a millisecond or more, so any copy of its Date serves as the token.
      return !options.timestamp && (isCompared || fraction % 1000 > 0) ? withMicroseconds(date, fraction % 1000) : date;
    },
    write: (value) => formatTimestamp(value as Date),
  };
}

/** The text is a token, and must not depend on a connection's time zone. */
function inUtc(cell: unknown): unknown {
  const parsed = parseTimestamp(cell);
  if (!parsed || !/^\d{4}-.*\d$/.test(cell as string)) return cell;
  return `${new Date(parsed.time).toISOString().slice(0, -5).replace("T", " ")}${parsed.fraction && `.${parsed.fraction}`}+00`;
}

function exactNumber(cell: unknown): number {
  if (!Number.isSafeInteger(Number(cell))) throw new UnsafeInteger();
  return Number(cell);
}
