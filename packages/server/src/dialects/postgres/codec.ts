import type { Column } from "drizzle-orm";
import { microsecondsOf, own, type ValueKind, withMicroseconds } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { type ColumnType, itemOf, kindOf, typeOf } from "../../drizzle/columns.js";
import { cellReader, cellWriter, type DriverCodecs } from "../../drizzle/values.js";
import { parseArray, toText } from "../../store/postgres-text.js";
import { UnsafeInteger } from "../../store/row-reader.js";
import type { Codec } from "../../store/table-plan.js";
import { unreadableDate } from "../../store/unreadable-date.js";
import { formOf, isMisdeclared, selectionOf } from "./selection.js";

const TIMESTAMP =
  /^(\d{4,})-(\d\d-\d\d)(?:[ T](\d\d:\d\d:\d\d)(?:\.(\d+))?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?)?( BC)?$/;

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

/** What the database says of a column, and of how it may be read. */
interface Found {
  readonly plainType: string;
  readonly maySetConfig: boolean;
}

/** Without `found`, it goes by the Drizzle column alone. */
export function postgresCodec(field: Field, set: SetModel, codecs: DriverCodecs | undefined, found?: Found): Codec {
  const { column } = field;
  const codec = codecOf(column, field, set, codecs);
  if (found && formOf(column) !== "parsed" && isMisdeclared(column, found.plainType))
    return { ...codec, read: cellReader(column, codecs) };
  return { ...codec, selected: selectionOf(column, found?.maySetConfig ?? true) };
}

/** PostgreSQL lets an array have more dimensions than its column declares. */
function atAnyDepth(item: Codec): Codec {
  const read = (cell: unknown): unknown =>
    Array.isArray(cell) ? cell.map(read) : cell === null ? null : item.read(cell);
  return { ...item, read };
}

/** Items follow the rules of their own type, and NULL among them is null. */
function arrayCodec(item: Codec, isNested: boolean, parse: (text: string) => unknown[]): Codec {
  return {
    read: (cell) =>
      (typeof cell === "string" ? parse(cell) : (cell as unknown[])).map((each) =>
        each === null ? null : item.read(each),
      ),
    write: (value) =>
      (value as unknown[]).map((each) =>
        each === null ? null : isNested ? item.write(each) : toText(item.write(each)),
      ),
  };
}

/** `column` is the field's own, or that of its array's items. `selection.ts` says what its cells are. */
function codecOf(column: Column, field: Field, set: SetModel, codecs: DriverCodecs | undefined): Codec {
  const drizzle: Codec = { read: cellReader(column, codecs), write: cellWriter(column) };
  const [type, kind, form] = [typeOf(column), kindOf(column), formOf(column)];
  if (type.is === "array") {
    const item = codecOf(type.item, field, set, codecs);
    const isNested = itemOf(type.item) !== undefined;
    const parse = form === "json" ? JSON.parse : parseArray;
    // A parsed item may be an array by its own type.
    return arrayCodec(isNested || form === "parsed" ? item : atAnyDepth(item), isNested, parse);
  }
  if (form === "parsed") return drizzle;
  if (kind === "date") return dateCodec(drizzle, field, set);
  return { write: drizzle.write, read: textReader(type, kind, field) as Codec["read"] };
}

function textReader(type: ColumnType, kind: ValueKind, { options }: Field): (text: string) => unknown {
  switch (type.is) {
    case "timestamp":
      return type.hasTimeZone ? inUtc : asPostgresWrites;
    case "day":
      return asPostgresWrites;
    case "json":
      return parseJson;
    case "figure":
      return (text) => parseFigure(text, type.names);
  }
  if (kind === "number") return type.is === "integer" && !options.exclude ? exactNumber : Number;
  if (kind === "boolean") return (text) => text.startsWith("t");
  return kind === "bigint" ? BigInt : (text) => text;
}

/** Drizzle takes text that is no JSON as it is, which a column of another type than it declares can hold. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function parseFigure(text: string, names: readonly string[] | undefined): unknown {
  const numbers = text.slice(1, -1).split(",").map(Number);
  return names ? Object.fromEntries(names.map((name, at) => [name, numbers[at]])) : numbers;
}

/** JSON has a T before the time, and always gives an offset's minutes. */
const asPostgresWrites = (text: string): string =>
  TIMESTAMP.test(text) ? text.replace("T", " ").replace(/([+-]\d\d):00( BC)?$/, "$1$2") : text;

/** A date that is compared carries its microseconds even if they are 0. Any other does only if there are some. */
export const hasMicroseconds = ({ name, column, description }: Field, set: SetModel): boolean =>
  typeOf(column).is !== "day" && (!!description.concurrencyCheck || set.key.includes(name));

function dateCodec(drizzle: Codec, field: Field, set: SetModel): Codec {
  const isCompared = hasMicroseconds(field, set);
  return {
    read: (cell) => {
      const parsed = parseTimestamp(cell);
      if (!parsed) return own(INFINITIES, cell) ? new Date(INFINITIES[cell as string] as number) : drizzle.read(cell);
      if (Number.isNaN(parsed.time)) return unreadableDate(cell as string);
      const fraction = Number(parsed.fraction.padEnd(6, "0"));
      const date = new Date(parsed.time + Math.floor(fraction / 1000));
      return isCompared || fraction % 1000 > 0 ? withMicroseconds(date, fraction % 1000) : date;
    },
    write: (value) => formatTimestamp(value as Date),
  };
}

/** The text is a token, and must not depend on a connection's time zone. */
function inUtc(text: string): string {
  const parsed = parseTimestamp(text);
  if (!parsed || Number.isNaN(parsed.time)) return asPostgresWrites(text);
  const fraction = parsed.fraction && `.${parsed.fraction}`;
  return formatTimestamp(new Date(parsed.time))
    .replace("T", " ")
    .replace(/\.\d+Z/, `${fraction}+00`);
}

function exactNumber(cell: unknown): number {
  if (!Number.isSafeInteger(Number(cell))) throw new UnsafeInteger();
  return Number(cell);
}
