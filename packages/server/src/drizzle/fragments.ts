import { Column, is, isSQLWrapper, Param, SQL, StringChunk, Subquery } from "drizzle-orm";
import type { Casing } from "./casing.js";
import { PARAMETER_CODECS } from "./values.js";

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** Drizzle's own test walks the prototype chain, which is slow for every Date of a large changeset. */
export const isSql = (value: unknown): value is SQL =>
  typeof value === "object" && value !== null && "queryChunks" in value && is(value, SQL);

/** A fragment as text. `bind` takes each of its values, and gives the placeholder. */
export function render(fragment: SQL, casing: Casing, bind: (value: unknown) => string): string {
  return toText(fragment, { casing, escapeParam: (_: number, value: unknown) => bind(value) });
}

/** A fragment as it stands in an index: with its values written out, and its columns without their table. */
export function renderForIndex(fragment: SQL, casing: Casing): string {
  return toText(fragment, { casing, escapeParam: () => "?", inlineParams: true, invokeSource: "indexes" });
}

function toText(fragment: SQL, config: object): string {
  const whole = { escapeName: quote, escapeString: literal, codecs: PARAMETER_CODECS, ...config };
  return fragment.toQuery(whole as unknown as Parameters<SQL["toQuery"]>[0]).sql;
}

/** The columns that a fragment names. A column names itself. */
export function columnsIn(part: unknown): Column[] {
  if (is(part, Column)) return [part];
  return is(part, SQL) ? part.queryChunks.flatMap(columnsIn) : [];
}

/** The texts and values that a fragment is made of, as they were given. */
export function valuesIn(part: unknown): unknown[] {
  if (is(part, SQL)) return part.queryChunks.flatMap(valuesIn);
  if (is(part, Param) || is(part, StringChunk)) return [part.value];
  if (is(part, Column)) return [part.name];
  if (Array.isArray(part)) return part.flatMap(valuesIn);
  if (is(part, Subquery)) return valuesIn(part._.sql);
  if (!isSQLWrapper(part)) return [part];
  // A query gives its SQL. A name, such as a table's, gives SQL that holds only itself.
  const inner = part.getSQL();
  return inner.queryChunks.includes(part) ? [] : valuesIn(inner);
}
