import { badRequest, decodeValue, encodeValue, isBytes, type Sort } from "#protocol";
import type { Limits } from "../call/options.js";
import { checkEmbedded, checkJsonText } from "../call/request-size.js";
import type { SetModel } from "../define/model.js";
import type { After } from "../store/store.js";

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

/** The driver's values that follow `signature` in a cursor of this set. Undefined for any other cursor. */
export function cursorValues(set: SetModel, cursor: unknown, signature: string, limits: Limits): unknown[] | undefined {
  const [made, ...values] = openCursor(cursor, limits) ?? [];
  const fits = (value: unknown): boolean =>
    value === null ||
    isBytes(value) ||
    ["string", "number", "bigint"].includes(typeof value) ||
    (set.entity.dialect === "postgres" && value !== undefined);
  return made === signature && values.every(fits) ? values : undefined;
}

function nameOf({ field, descending, via = [] }: Sort): string {
  const path = via.map(({ set, from }) => `${set}(${from}).`).join("");
  return `${descending ? "-" : ""}${path}${field}`;
}

const signatureOf = (set: SetModel, sorts: readonly Sort[]): string => `${set.name}:${sorts.map(nameOf).join()}`;

/** It holds the driver's own values, because a Date or a number may have lost some of their precision. */
export function pageCursor(set: SetModel, sorts: readonly Sort[], last: readonly unknown[]): string {
  return sealCursor([signatureOf(set, sorts), ...last]);
}

/** The rows that sort after the one that the cursor was made from. */
export function afterCursor(set: SetModel, sorts: readonly Sort[], cursor: unknown, limits: Limits): After {
  const values = cursorValues(set, cursor, signatureOf(set, sorts), limits);
  if (values?.length === sorts.length) return { op: "after", sorts, values };
  throw badRequest(`"after" must be the "next" of a load of ${set.name} with the same orderBy.`);
}
