import { isBytes, isDate } from "./built-ins.js";
import type { FieldDescription, Link, SetDescription } from "./description.js";
import { follow, type RowId, rowId, sameValue, valueId } from "./equality.js";
import type { Condition } from "./filter.js";
import type { Sort } from "./order.js";
import type { SpelledField } from "./spellings/spelling.js";
import { microsecondsOf, type Row } from "./values.js";

type Compare<T> = (a: T, b: T) => number;

/** PostgreSQL sorts NaN after every number. */
const natural: Compare<unknown> = (a, b) =>
  (a as number) < (b as number)
    ? -1
    : (a as number) > (b as number)
      ? 1
      : Number(Number.isNaN(a)) - Number(Number.isNaN(b));

const compareDates: Compare<Date> = (a, b) =>
  natural(a.getTime(), b.getTime()) || (microsecondsOf(a) ?? 0) - (microsecondsOf(b) ?? 0);

/** By code point, as UTF-8 bytes sort. JavaScript's own order puts emoji before U+E000 to U+FFFF. */
function compareText(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let at = 0; at < length; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return (a.codePointAt(at) as number) - (b.codePointAt(at) as number);
  }
  return a.length - b.length;
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return at < 0 ? a.length - b.length : (a[at] as number) - (b[at] ?? -1);
}

function compareDecimals(a: string, b: string): number {
  const [left, right] = [a, b].map((text) => /^([+-]?\d+)(?:\.(\d*))?$/.exec(text));
  if (left && right) {
    const places = Math.max(left[2]?.length ?? 0, right[2]?.length ?? 0);
    const scaled = (parts: RegExpExecArray): bigint => BigInt(parts[1] + (parts[2] ?? "").padEnd(places, "0"));
    return natural(scaled(left), scaled(right));
  }
  // SQLite lets a numeric column hold text, which sorts after every number.
  const [isText, otherIsText] = [a, b].map((text) => !/^[+-]?(Infinity|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/i.test(text));
  if (isText || otherIsText) return isText && otherIsText ? compareText(a, b) : isText ? 1 : -1;
  return natural(Number(a), Number(b));
}

function comparer({ order }: FieldDescription): Compare<unknown> {
  if (order === "decimal") return (a, b) => compareDecimals(String(a), String(b));
  if (typeof order === "object") return (a, b) => order.indexOf(a as string) - order.indexOf(b as string);
  return (a, b) => {
    if (typeof a === "string" && typeof b === "string") return compareText(a, b);
    if (isDate(a) && isDate(b)) return compareDates(a, b);
    return isBytes(a) && isBytes(b) ? compareBytes(a, b) : natural(a, b);
  };
}

/** For a filter on an association: the values of `link.to` among the related rows at hand that pass `where`. */
export type LinkedValues = (link: Link, where: Condition) => { has(value: RowId): boolean };

/** A condition as a test on rows in memory, with the answers that the database gives. */
export function matcher(set: SetDescription, condition: Condition, linked?: LinkedValues): (row: Row) => boolean {
  if (condition.op === "not") {
    const inner = matcher(set, condition.of, linked);
    return (row) => !inner(row);
  }
  if ("of" in condition) {
    const parts = condition.of.map((part) => matcher(set, part, linked));
    return condition.op === "and"
      ? (row) => parts.every((part) => part(row))
      : (row) => parts.some((part) => part(row));
  }
  if (condition.op === "some") {
    const { from, to } = condition.link;
    const values = (linked as LinkedValues)(condition.link, condition.where);
    return (row) => !!follow(row, from, to) && values.has(rowId(from, row));
  }
  const { field } = condition;
  if (condition.op === "null") return (row) => (row[field] ?? null) === null;
  const rules = set.fields[field] as SpelledField;
  const test = condition.op === "anyCase" ? anyCaseTest(rules, condition) : valueTest(rules, condition);
  return (row) => row[field] !== null && row[field] !== undefined && test(row[field]);
}

export const escapePattern = (text: string): string => text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");

/** With these flags, JavaScript compares by Unicode's simple case folding, which depends on no locale. */
function anyCaseTest(field: SpelledField, { test, text }: Condition & { op: "anyCase" }): (value: unknown) => boolean {
  const cast = field.spelling?.cast ?? String;
  const pattern = new RegExp(
    `${test === "contains" ? "" : "^"}${escapePattern(text)}${test === "eq" ? "$" : ""}`,
    "iu",
  );
  return (value) => pattern.test(cast(value as string));
}

const itself = (value: unknown): unknown => value;

function valueTest(
  field: SpelledField,
  condition: Extract<Condition, { value: unknown } | { values: unknown }>,
): (value: unknown) => boolean {
  const compare = comparer(field);
  const { rankOf = itself, searched = String } = field.spelling ?? {};
  // As a token, a Date that has no microseconds stands for any in its millisecond. In a filter it stands for the first.
  const equal = (a: unknown, b: unknown): boolean =>
    field.order === "decimal" ? compare(a, b) === 0 : isDate(a) ? valueId(a) === valueId(b) : sameValue(a, b);
  if (condition.op === "in") {
    const listed = condition.values.map(rankOf);
    if (field.order === "decimal") return (value) => listed.some((each) => equal(rankOf(value), each));
    const ids = new Set(listed.map(valueId));
    return (value) => ids.has(valueId(rankOf(value)));
  }
  const operand = rankOf(condition.value);
  switch (condition.op) {
    case "eq":
      return (value) => equal(rankOf(value), operand);
    case "gt":
      return (value) => compare(rankOf(value), operand) > 0;
    case "gte":
      return (value) => compare(rankOf(value), operand) >= 0;
    case "lt":
      return (value) => compare(rankOf(value), operand) < 0;
    case "lte":
      return (value) => compare(rankOf(value), operand) <= 0;
    case "contains":
      return (value) => searched(value as string).includes(searched(condition.value as string));
    case "startsWith":
      return (value) => searched(value as string).startsWith(searched(condition.value as string));
  }
}

/** What a row is sorted by. A sort asks for that many times, so each row's spelling is read once. */
function sortValue(name: string, { spelling }: SpelledField): (row: Row) => unknown {
  if (!spelling) return (row) => row[name] ?? null;
  const ranks = new WeakMap<Row, unknown>();
  return (row) => ranks.get(row) ?? ranks.set(row, spelling.rankOf(row[name] ?? null)).get(row);
}

export function sorter(set: SetDescription, sorts: readonly Sort[]): Compare<Row> {
  const steps = sorts.map(({ field, descending }) => {
    const rules = set.fields[field] as SpelledField;
    return { descending, valueIn: sortValue(field, rules), compare: comparer(rules) };
  });
  return (a, b) => {
    for (const { valueIn, descending, compare } of steps) {
      const [left, right] = [valueIn(a), valueIn(b)];
      const order =
        left === null || right === null ? Number(left !== null) - Number(right !== null) : compare(left, right);
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  };
}
