import { defineRelations } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";

// What Drizzle 1.0 spells in its own way. The application imports this file as version.ts.

export const pgTable = pg.snakeCase.table;
export const sqliteTable = lite.snakeCase.table;
export const grid = () => pg.integer().array("[][]");
export const optionsFor = <Schema extends Record<string, unknown>>(schema: Schema) => ({
  relations: defineRelations(schema),
});
