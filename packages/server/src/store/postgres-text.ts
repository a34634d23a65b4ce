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

const TEXTS = [25, 1043];
/** Dates, times, intervals and arrays of those and of numerics. Drizzle keeps them from a custom type's driver too. */
const LEFT_BY_DRIZZLE = [1082, 1114, 1184, 1186, 1115, 1182, 1185, 1187, 1231];

/** By their oids, the types that no parser of the application's is asked about. */
export const KEPT_AS_TEXT: ReadonlySet<number> = new Set([...TEXTS, ...LEFT_BY_DRIZZLE]);

export const BYTEA = 17;

/** A bytea in the hex format, which is all that some drivers read. `bytea_output` may have asked for the escape format. */
export function inHex(text: string): string {
  if (text.startsWith("\\x")) return text;
  const toByte = (_: string, code: string): string =>
    code === "\\" ? code : String.fromCharCode(Number.parseInt(code, 8));
  return `\\x${Buffer.from(text.replace(/\\(\\|[0-7]{3})/g, toByte), "latin1").toString("hex")}`;
}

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
