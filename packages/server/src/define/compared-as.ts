import { type Column, is } from "drizzle-orm";
import { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { type ComparedAs, own } from "#protocol";
import { kindOf, sqlTypeOf, typeOf } from "../drizzle/columns.js";

/** By the names of PostgreSQL's types, which a custom type has too. */
const POSTGRES_TEXTS: Readonly<Record<string, ComparedAs>> = {
  uuid: "uuid",
  char: "char",
  character: "char",
  citext: "citext",
  numeric: "numeric",
  decimal: "numeric",
  date: "date",
  time: "time",
  timetz: "timetz",
  "time with time zone": "timetz",
  timestamp: "timestamp",
  timestamptz: "timestamptz",
  "timestamp with time zone": "timestamptz",
  inet: "inet",
  cidr: "cidr",
  macaddr: "macaddr",
  macaddr8: "macaddr8",
};

/** What a client needs to compare a column's values as its database does. `ignoresCase` is the field's attribute. */
export function comparedAs(column: Column, ignoresCase: boolean = false): ComparedAs | undefined {
  const [type, kind, name] = [typeOf(column).is, kindOf(column), sqlTypeOf(column)];
  if (is(column, SQLiteColumn)) {
    if (ignoresCase || /\bcollate +"?nocase\b/.test(name)) return "nocase";
    return type === "numeric" && kind === "string" ? "affinity" : undefined;
  }
  if (ignoresCase) return "citext";
  // An enum goes by a name of the application's choosing.
  if (type === "enum") return undefined;
  if (kind === "number") return name === "real" ? "real" : undefined;
  if (kind !== "string" && kind !== "custom") return undefined;
  if (/^interval\b[^[]*$/.test(name)) return "interval";
  // An extension's type may be named with its schema.
  const text = own(POSTGRES_TEXTS, name.replaceAll('"', "").split(".").at(-1));
  // A custom type's numbers may be in any form, and have no order that a client is told of.
  return kind === "custom" && text === "numeric" ? undefined : text;
}
