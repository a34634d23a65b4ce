import { randomBytes } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import { onCleanup, scratchFolder } from "./cleanup.js";
import { connect } from "./connect.js";
import { driver, runsOn } from "./drivers.js";
import { needsDialect, serverUrl } from "./needs.js";

const require = createRequire(import.meta.url);
const scripts = new WeakMap();

/** The statements that drizzle-kit would write for these tables. */
export async function ddlOf(dialect, tables, casing) {
  // Its ESM build calls require(), so it is loaded as CommonJS.
  const kit = require("drizzle-kit/api");
  if (dialect.name === "sqlite") {
    const [before, after] = [
      await kit.generateSQLiteDrizzleJson({}),
      await kit.generateSQLiteDrizzleJson(tables, "", casing),
    ];
    return (await kit.generateSQLiteMigration(before, after)).join("\n");
  }
  const [before, after] = [kit.generateDrizzleJson({}), kit.generateDrizzleJson(tables, "", undefined, casing)];
  return (await kit.generateMigration(before, after)).join("\n").replaceAll('"public".', "");
}

/** PGlite has no address. This one is a socket that does not exist, so a client that is given it reaches nothing. */
const PGLITE_ADDRESS = "postgres://%2Fno-server/pglite";

async function newAddress(dialect) {
  needsDialect(dialect);
  if (dialect.name === "sqlite") return driver?.newAddress?.() ?? join(scratchFolder(), "test.sqlite");
  const server = runsOn("pglite") ? PGLITE_ADDRESS : serverUrl();
  const schema = `test_${randomBytes(8).toString("hex")}`;
  const admin = connect(server);
  await admin.sql(`create schema ${schema}`);
  onCleanup(admin.close);
  // A host keeps its floors in a schema beside the tables'.
  onCleanup(() => admin.sql(`drop schema if exists ${schema}, _ifmatch_${schema} cascade`));
  const url = new URL(server);
  url.searchParams.set("options", `-c search_path=${schema}`);
  return url.href;
}

/**
 * Makes a database with these tables, which goes when the test ends. `db` and `store` share one connection or pool.
 * `sql` uses another, as a second process would, and `connect()` opens a further one.
 */
export async function createDatabase(dialect, tables, options = {}) {
  const address = await newAddress(dialect);
  const open = () => {
    const connection = connect(address, options);
    onCleanup(connection.close);
    return connection;
  };
  const { sql } = open();
  if (!scripts.has(tables)) scripts.set(tables, await ddlOf(dialect, tables, options.casing));
  if (scripts.get(tables)) await sql(scripts.get(tables));
  const { db, store, client } = open();
  return { address, db, store, client, sql, connect: open };
}
