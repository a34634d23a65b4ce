import { IfmatchError, isPlainObject, type Row } from "#protocol";
import { withoutBuffers } from "../call/projection.js";

const REFUSED_NAMES = ["constructor", "prototype", "__proto__"];

export const hasRefusedName = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.some(hasRefusedName)
    : isPlainObject(value) &&
      Object.entries(value).some(([name, item]) => REFUSED_NAMES.includes(name) || hasRefusedName(item));

/** superjson throws on some names, in words that would not say which field. */
export function forSuperjson<R extends Row | null>(set: string, row: R): R {
  const field = row && Object.keys(row).find((name) => hasRefusedName(row[name]));
  if (field) {
    throw new IfmatchError(
      "INTERNAL_SERVER_ERROR",
      `${set}.${field} holds JSON with a key that superjson refuses (${REFUSED_NAMES.join(", ")}). Use the generated client for it.`,
    );
  }
  return withoutBuffers(row);
}
