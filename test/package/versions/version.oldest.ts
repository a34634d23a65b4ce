import { integer, pgTable } from "drizzle-orm/pg-core";
import { sqliteTable } from "drizzle-orm/sqlite-core";

// What Drizzle 0.41 spells in its own way. The application imports this file as version.ts.

export { pgTable, sqliteTable };
export const grid = () => integer().array().array();
export const optionsFor = <Schema extends Record<string, unknown>>(schema: Schema) =>
  ({ casing: "snake_case", schema }) as const;
