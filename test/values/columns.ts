import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import fc from "fast-check";
import { postgres } from "../support/dialects.js";

// Every column type of both databases, as `[column, values]`. The values come in the spellings that users type, and are
// few and close together, so that two spellings of one value meet, and so do neighbours.

const oneOf = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const arrayOf = (items) => fc.array(fc.option(items, { freq: 6 }), { maxLength: 3 });

const TEXT = oneOf("", " ", "AB", "AB ", "ab", " AB", "AB\t", "A B", "é", "NULL", '{"a\\b"}', "😀", "\uFFFD");
const DOUBLE = oneOf(0, 0.1, 0.3, 0.1 + 0.2, 0.5, 1 / 3, -1e-7, 1e21, 2 ** 53 - 1, 5e-324, Number.MAX_VALUE);
const SINGLE = oneOf(0, 0.1, 0.3, 0.1 + 0.2, 0.30000004, 1 / 3, 16777216, 16777217, -1e-7, 3.4e38);
const COORDINATE = oneOf(1, 0.3, 0.1 + 0.2, -1 / 3, 1e21);
const DECIMAL = oneOf(
  ...["0", "-0.0", "1.5", "1.50", "+01.5", " 1.5 ", "15e-1", ".5", "5.", "10", "9", "-2", "1E2", "100", "0.1"],
  ...["0.1000000000000000001", "12345678901234567.89", "12345678901234567.88", "1.234567890123456789e16"],
);
const JSON_VALUE = oneOf({ a: 1 }, { a: { b: [null, 0.1 + 0.2] } }, [], "1", "null", '{"a":1}', 0, false);
const BYTES = oneOf([], [0], [0, 255, 92], [92, 120, 52, 49], [65, 39, 34, 10]).map((bytes) => new Uint8Array(bytes));
const INSTANT = oneOf(-1, 0, 1, 999, 1000, 1709290800000, 1709290800001, -5e12, 4e12).map((time) => new Date(time));

const DAY = oneOf("2024-03-01", "2024-3-1", "2024/03/01", "2024-02-29", "2024-01-03", "1800-12-31", "0044-03-15");
const CLOCK = oneOf(
  ...["00:00", "9:30", "09:30", "09:30:00.000", "11:00:00", "13:00", "1:00 PM", "12:00 am", "23:59:59.999999"],
  ...["11:00:00.0001", "11:00:00.00011", "11:00:00.5", "11:00:00.0000996", "24:00"],
);
const OFFSET = oneOf("Z", "+00", "+02:00", "+0200", " +02", "-03:30", " UTC", "+05:45");
const ZONE = fc.oneof(fc.constant(""), OFFSET);
const TIME = joined(CLOCK, ZONE).map((text) => text.replace(/m(?=[-+Z])/i, "$& "));
const MOMENT = fc.oneof(
  { weight: 2, arbitrary: DAY },
  { weight: 8, arbitrary: joined(DAY, oneOf(" ", "T"), TIME) },
  { weight: 1, arbitrary: oneOf("infinity", "-Infinity", "0044-03-15 BC", "12024-03-01") },
);
const INTERVAL = fc.oneof(
  oneOf("1 day", "24:00:00", "24 hours", "P1D", "PT24H", "1 mon", "30 days", "P1Y", "360 days", "1-2", "14 months"),
  oneOf("90", "1:30", "1.5 hours", "PT1H30M", "90 min", "1h 30m", "0", "2 weeks", "0.5 days", "1.5 mons", "10 days"),
  oneOf("-1 day", "1 day ago", "@ 1 day 2 hours ago", "-1 days +02:00:00", "P-1DT2H", "1 2:00:00", "-00:00:00.000001"),
  oneOf("1 year -2 days 03:00:00.5", "-1 years -2 mons", "1 ms", "9 days", "100:00:00", "1.5 years", "P1W"),
);
const UUID = fc
  .tuple(oneOf("0a", "0A", "a0", "B0", "99"), oneOf("abcd", "ABCD"))
  .map(([first, last]) => `${first}1b2c3d-0000-4000-8000-00000000${last}`);
const NETWORK = oneOf("10.0.0.0/8", "10.0.0.0/16", "9.0.0.0/8", "10.0.0.2", "2001:DB8::/32", "2001:db8:0::/32", "::/0");
const HOST = oneOf("10.0.0.2/32", "10.0.0.10", "10.0.0.2/8", "9.1.1.1", "::1", "0:0:0:0:0:0:0:1", "::ffff:10.0.0.2");
const MAC = oneOf("08:00:2b:01:02:03", "08-00-2B-01-02-03", "0800.2b01.0203", "08002b010203", "A8:00:2b:01:02:03");

export const mood = pg.pgEnum("mood", ["sad", "glad", "NULL", 'so, "so" \\ {}']);
const MOOD = oneOf(...mood.enumValues);
const zoned = { withTimezone: true };
const asText = { mode: "string" };

export const POSTGRES_COLUMNS = {
  small: [pg.smallint(), oneOf(-32768, 0, 9, 10)],
  integer: [pg.integer(), oneOf(-1, 0, 9, 10)],
  safe: [pg.bigint({ mode: "number" }), oneOf(-1, 9, Number.MAX_SAFE_INTEGER)],
  big: [pg.bigint({ mode: "bigint" }), oneOf(-1n, 9n, 2n ** 53n, 2n ** 53n + 1n)],
  decimal: [pg.numeric(), fc.oneof(DECIMAL, DECIMAL, oneOf("NaN", "nan", "Infinity", "-inf"))],
  money: [pg.numeric({ precision: 22, scale: 2 }), DECIMAL],
  amount: [pg.numeric({ mode: "number" }), COORDINATE],
  huge: [pg.numeric({ mode: "bigint" }), oneOf(0n, 2n ** 100n, 2n ** 100n + 1n)],
  real: [pg.real(), SINGLE],
  double: [pg.doublePrecision(), fc.oneof(DOUBLE, DOUBLE, fc.constant(Number.NEGATIVE_INFINITY))],
  boolean: [pg.boolean(), fc.boolean()],
  text: [pg.text(), TEXT],
  short: [pg.varchar({ length: 8 }), TEXT],
  padded: [pg.char({ length: 8 }), TEXT],
  uuid: [pg.uuid(), UUID],
  mood: [mood(), MOOD],
  zoned: [pg.timestamp(zoned), INSTANT],
  local: [pg.timestamp(), INSTANT],
  seconds: [pg.timestamp({ precision: 0 }), INSTANT],
  zonedText: [pg.timestamp({ ...zoned, ...asText }), MOMENT],
  localText: [pg.timestamp(asText), MOMENT],
  day: [pg.date(), MOMENT],
  dayAsDate: [pg.date({ mode: "date" }), INSTANT],
  time: [pg.time(), TIME],
  zonedTime: [pg.time(zoned), TIME],
  interval: [pg.interval(), INTERVAL],
  inet: [pg.inet(), fc.oneof(HOST, NETWORK)],
  cidr: [pg.cidr(), NETWORK],
  mac: [pg.macaddr(), MAC],
  mac8: [pg.macaddr8(), fc.oneof(MAC, oneOf("08:00:2b:ff:fe:01:02:03", "08002B0102030405"))],
  bytes: [postgres.bytes(), BYTES],
  json: [pg.json(), JSON_VALUE],
  jsonb: [pg.jsonb(), JSON_VALUE],
  point: [pg.point(), fc.tuple(COORDINATE, COORDINATE)],
  place: [pg.point({ mode: "xy" }), fc.record({ x: COORDINATE, y: COORDINATE })],
  line: [pg.line(), fc.tuple(COORDINATE, COORDINATE, COORDINATE)],
  equation: [pg.line({ mode: "abc" }), fc.record({ a: COORDINATE, b: COORDINATE, c: COORDINATE })],
  texts: [pg.text().array(), arrayOf(TEXT)],
  paddeds: [pg.char({ length: 8 }).array(), arrayOf(TEXT)],
  grid: [pg.integer().array().array(), fc.array(fc.tuple(oneOf(1, 2), oneOf(3, null)), { maxLength: 2 })],
  flags: [pg.boolean().array(), arrayOf(fc.boolean())],
  bigs: [pg.bigint({ mode: "bigint" }).array(), arrayOf(fc.constant(2n ** 53n + 1n))],
  decimals: [pg.numeric().array(), arrayOf(DECIMAL)],
  reals: [pg.real().array(), arrayOf(SINGLE)],
  doubles: [pg.doublePrecision().array(), arrayOf(DOUBLE)],
  points: [pg.point({ mode: "xy" }).array(), arrayOf(fc.record({ x: COORDINATE, y: COORDINATE }))],
  dates: [pg.timestamp(zoned).array(), arrayOf(INSTANT)],
  zonedTexts: [pg.timestamp({ ...zoned, ...asText }).array(), arrayOf(MOMENT)],
  days: [pg.date().array(), arrayOf(DAY)],
  intervals: [pg.interval().array(), arrayOf(INTERVAL)],
  documents: [pg.jsonb().array(), arrayOf(oneOf({ a: 'x"y' }, { b: [1] }))],
  chunks: [postgres.bytes().array(), arrayOf(BYTES)],
  moods: [mood().array(), arrayOf(MOOD)],
};

export const SQLITE_COLUMNS = {
  integer: [lite.integer(), oneOf(-1, 0, 9, 10, Number.MAX_SAFE_INTEGER)],
  boolean: [lite.integer({ mode: "boolean" }), fc.boolean()],
  seconds: [lite.integer({ mode: "timestamp" }), INSTANT],
  instant: [lite.integer({ mode: "timestamp_ms" }), INSTANT],
  real: [lite.real(), DOUBLE],
  decimal: [lite.numeric(), DECIMAL],
  amount: [lite.numeric({ mode: "number" }), COORDINATE],
  huge: [lite.numeric({ mode: "bigint" }), oneOf(-1n, 9n, 2n ** 53n, 2n ** 53n + 1n)],
  digits: [lite.blob({ mode: "bigint" }), oneOf(9n, 10n, 2n ** 100n)],
  text: [lite.text(), TEXT],
  mood: [lite.text({ enum: mood.enumValues }), MOOD],
  bytes: [lite.blob({ mode: "buffer" }), BYTES],
  json: [lite.text({ mode: "json" }), JSON_VALUE],
  jsonBlob: [lite.blob({ mode: "json" }), JSON_VALUE],
};

export const columnsOf = (d) => (d.name === "postgres" ? POSTGRES_COLUMNS : SQLITE_COLUMNS);

/** `columns` with `take` applied to each `[column, values]`. */
export const mapColumns = (columns, take) =>
  Object.fromEntries(Object.entries(columns).map(([name, entry]) => [name, take(entry, name)]));

/** Rows with ids from 1, in which about one value in six is null. */
export function sampleRows(columns, count, seed) {
  const row = fc.record(mapColumns(columns, ([, values]) => fc.option(values, { freq: 6 })));
  return fc.sample(row, { seed, numRuns: count, unbiased: true }).map((each, at) => ({ ...each, id: at + 1 }));
}
