import { Column, is, SQL } from "drizzle-orm";
import type { Casing } from "./casing.js";

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** Drizzle's own test walks the prototype chain, which is slow for every Date of a large changeset. */
export const isSql = (value: unknown): value is SQL =>
  typeof value === "object" && value !== null && "queryChunks" in value && is(value, SQL);

/** A fragment as text. `bind` takes each of its values, and gives the placeholder. */
export function render(fragment: SQL, casing: Casing, bind: (value: unknown) => string): string {
  return fragment.toQuery({ casing, escapeName: quote, escapeString: literal, escapeParam: (_, value) => bind(value) })
    .sql;
}

/** A fragment as it stands in an index: with its values written out, and its columns without their table. */
export function renderForIndex(fragment: SQL, casing: Casing): string {
  const escapes = { escapeName: quote, escapeString: literal, escapeParam: (): string => "?" };
  return fragment.toQuery({ ...escapes, casing, inlineParams: true, invokeSource: "indexes" }).sql;
}

/** The columns that a fragment names. A column names itself. */
export function columnsIn(part: unknown): Column[] {
  if (is(part, Column)) return [part];
  return is(part, SQL) ? part.queryChunks.flatMap(columnsIn) : [];
}
