import { isBytes } from "./built-ins.js";
import type { FieldDescription, Link, SetDescription } from "./description.js";
import { follow, type RowId, rowId, sameValue, valueId } from "./equality.js";
import type { Condition, Sort } from "./filter.js";
import type { Row } from "./values.js";

type Compare<T> = (a: T, b: T) => number;

const natural: Compare<unknown> = (a, b) =>
  (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;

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
  const [isText, otherIsText] = [Number.isNaN(Number(a)), Number.isNaN(Number(b))];
  if (isText || otherIsText) return isText && otherIsText ? compareText(a, b) : isText ? 1 : -1;
  return natural(Number(a), Number(b));
}

function comparer({ order }: FieldDescription): Compare<unknown> {
  if (order === "decimal") return (a, b) => compareDecimals(String(a), String(b));
  if (typeof order === "object") return (a, b) => order.indexOf(a as string) - order.indexOf(b as string);
  return (a, b) => {
    if (typeof a === "string" && typeof b === "string") return compareText(a, b);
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
  const test =
    condition.op === "anyCase" ? anyCaseTest(condition) : valueTest(set.fields[field] as FieldDescription, condition);
  return (row) => row[field] !== null && row[field] !== undefined && test(row[field]);
}

export const escapePattern = (text: string): string => text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");

/** With these flags, JavaScript compares by Unicode's simple case folding, which depends on no locale. */
function anyCaseTest({ test, text }: Condition & { op: "anyCase" }): (value: unknown) => boolean {
  const pattern = new RegExp(
    `${test === "contains" ? "" : "^"}${escapePattern(text)}${test === "eq" ? "$" : ""}`,
    "iu",
  );
  return (value) => pattern.test(value as string);
}

function valueTest(
  field: FieldDescription,
  condition: Extract<Condition, { value: unknown } | { values: unknown }>,
): (value: unknown) => boolean {
  const compare = comparer(field);
  const equal = field.order === "decimal" ? (a: unknown, b: unknown): boolean => compare(a, b) === 0 : sameValue;
  if (condition.op === "in") {
    if (field.order === "decimal") return (value) => condition.values.some((listed) => equal(value, listed));
    const ids = new Set(condition.values.map(valueId));
    return (value) => ids.has(valueId(value));
  }
  const operand = condition.value;
  switch (condition.op) {
    case "eq":
      return (value) => equal(value, operand);
    case "gt":
      return (value) => compare(value, operand) > 0;
    case "gte":
      return (value) => compare(value, operand) >= 0;
    case "lt":
      return (value) => compare(value, operand) < 0;
    case "lte":
      return (value) => compare(value, operand) <= 0;
    case "contains":
      return (value) => String(value).includes(operand as string);
    case "startsWith":
      return (value) => String(value).startsWith(operand as string);
  }
}

export function sorter(set: SetDescription, sorts: readonly Sort[]): Compare<Row> {
  const steps = sorts.map((sort) => ({ ...sort, compare: comparer(set.fields[sort.field] as FieldDescription) }));
  return (a, b) => {
    for (const { field, descending, compare } of steps) {
      const [left, right] = [a[field] ?? null, b[field] ?? null];
      const order =
        left === null || right === null ? Number(left !== null) - Number(right !== null) : compare(left, right);
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  };
}
