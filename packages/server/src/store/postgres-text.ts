import { makePgArray } from "drizzle-orm/pg-core";
import { isBytes, isDate } from "#protocol";

/** A driver value as the text that PostgreSQL casts from. */
export function toText(value: unknown): string | null {
  if (typeof value === "string" || value === null) return value;
  if (typeof value !== "object") return value === undefined ? null : String(value);
  if (isBytes(value)) return `\\x${Buffer.from(value).toString("hex")}`;
  if (isDate(value)) return value.toISOString();
  if ("toPostgres" in value && typeof value.toPostgres === "function") return toText(value.toPostgres(toText));
  return Array.isArray(value) ? makePgArray(value) : JSON.stringify(value);
}

/** By their oids: dates, times, intervals and arrays of those and of numerics stay text, as Drizzle's columns expect. */
export const KEPT_AS_TEXT: ReadonlySet<number> = new Set([1082, 1114, 1184, 1186, 1115, 1182, 1185, 1187, 1231]);

/** An array that the driver has left as text. Drizzle's parser cannot tell NULL from "NULL". */
export function parseArray(text: string, parseItem: (text: string) => unknown = String): unknown[] {
  const open: unknown[][] = [[]];
  for (const [token, quoted] of text.slice(text.indexOf("{")).matchAll(/"((?:[^"\\]|\\.)*)"|[{}]|[^{},]+/gs)) {
    if (token === "{") open.push([]);
    else {
      const item =
        token === "}" ? open.pop() : token === "NULL" ? null : parseItem(quoted?.replace(/\\(.)/gs, "$1") ?? token);
      open.at(-1)?.push(item);
    }
  }
  return open[0]?.[0] as unknown[];
}
