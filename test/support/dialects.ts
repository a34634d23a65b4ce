import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { driver } from "./drivers.js";

// Column builders under neutral names, so that one suite can declare its tables for either database.

const deferring = (run) => (query, defer) => (driver?.onlyBatches && defer ? void defer(query) : run(query));

export const sqlite = {
  name: "sqlite",
  table: lite.sqliteTable,
  id: (...name) => lite.integer(...name).primaryKey({ autoIncrement: true }),
  integer: lite.integer,
  text: lite.text,
  real: lite.real,
  boolean: (name = "") => lite.integer(name, { mode: "boolean" }),
  date: (name = "") => lite.integer(name, { mode: "timestamp_ms" }),
  json: (name = "") => lite.text(name, { mode: "json" }),
  bytes: (name = "") => lite.blob(name, { mode: "buffer" }),
  customType: lite.customType,
  primaryKey: lite.primaryKey,
  foreignKey: lite.foreignKey,
  unique: lite.unique,
  index: lite.index,
  check: lite.check,
  /** Whether handlers may be async. */
  awaits: !!driver?.awaits,
  /** Finishes a Drizzle write inside a handler. A driver with only batches needs the handler's `defer`. */
  run: deferring((query) => (driver?.awaits ? query.then(() => {}) : void query.run())),
};

export const postgres = {
  name: "postgres",
  table: pg.pgTable,
  id: (...name) =>
    pg
      .integer(...name)
      .primaryKey()
      .generatedByDefaultAsIdentity({ startWith: 1000 }),
  integer: pg.integer,
  text: pg.text,
  real: pg.doublePrecision,
  boolean: pg.boolean,
  date: (name = "") => pg.timestamp(name, { withTimezone: true }),
  json: pg.jsonb,
  bytes: pg.customType({ dataType: () => "bytea" }),
  customType: pg.customType,
  primaryKey: pg.primaryKey,
  foreignKey: pg.foreignKey,
  unique: pg.unique,
  index: pg.index,
  check: pg.check,
  awaits: true,
  run: deferring((query) => query.then(() => {})),
};

/** For `describe.each(dialects)("… on $name", (d) => …)`. DIALECT limits a run to one. */
export const dialects = [sqlite, postgres].filter(({ name }) => name === (process.env.DIALECT || name));
