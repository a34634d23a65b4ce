import { badRequest, type Condition, decodeValue, encodeValue, isBytes, type Sort } from "#protocol";
import type { Limits } from "../call/options.js";
import { checkEmbedded, checkJsonText } from "../call/request-size.js";
import type { SetModel } from "../define/model.js";
import { DriverValue } from "../store/store.js";

const CURSOR_VERSION = 1;

export function sealCursor(parts: readonly unknown[]): string {
  return Buffer.from(JSON.stringify(encodeValue([CURSOR_VERSION, ...parts]))).toString("base64url");
}

/** Undefined for anything that `sealCursor` did not make. */
export function openCursor(cursor: unknown, limits: Limits): readonly unknown[] | undefined {
  if (typeof cursor !== "string") return undefined;
  try {
    const text = Buffer.from(cursor, "base64url").toString();
    const count = checkJsonText(text, limits);
    const encoded: unknown = JSON.parse(text);
    checkEmbedded(encoded, count, limits);
    const parts = decodeValue(encoded);
    return Array.isArray(parts) && parts[0] === CURSOR_VERSION ? parts.slice(1) : undefined;
  } catch {
    return undefined;
  }
}

const signature = (set: SetModel, sorts: readonly Sort[]): string =>
  `${set.name}:${sorts.map(({ field, descending }) => (descending ? "-" : "") + field).join()}`;

/** It holds the driver's own values, because a Date or a number may have lost some of their precision. */
export function pageCursor(set: SetModel, sorts: readonly Sort[], last: readonly unknown[]): string {
  return sealCursor([signature(set, sorts), ...last]);
}

/** The rows that sort after the one that the cursor was made from. */
export function afterCursor(set: SetModel, sorts: readonly Sort[], cursor: unknown, limits: Limits): Condition {
  const [made, ...values] = openCursor(cursor, limits) ?? [];
  const fits = (value: unknown): boolean =>
    value === null ||
    isBytes(value) ||
    ["string", "number", "bigint"].includes(typeof value) ||
    (set.entity.dialect === "postgres" && value !== undefined);
  if (made !== signature(set, sorts) || values.length !== sorts.length || !values.every(fits)) {
    throw badRequest(`"after" must be the "next" of a load of ${set.name} with the same orderBy.`);
  }
  const from = (at: number): Condition => {
    const sort = sorts[at];
    if (!sort) return { op: "or", of: [] };
    const { field, descending } = sort;
    const isNull: Condition = { op: "null", field };
    if (values[at] === null) {
      const tied: Condition = { op: "and", of: [isNull, from(at + 1)] };
      return descending ? tied : { op: "or", of: [{ op: "not", of: isNull }, tied] };
    }
    const value = new DriverValue(values[at]);
    const beyond: Condition = { op: descending ? "lt" : "gt", field, value };
    // The leading inclusive bound is what lets the database seek in an index.
    const bound: Condition = { op: descending ? "lte" : "gte", field, value };
    const rest: Condition =
      at === sorts.length - 1 ? beyond : { op: "and", of: [bound, { op: "or", of: [beyond, from(at + 1)] }] };
    return descending && set.description.fields[field]?.nullable ? { op: "or", of: [rest, isNull] } : rest;
  };
  return from(0);
}
