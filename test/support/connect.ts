import { drizzle as postgresDrizzle } from "drizzle-orm/node-postgres";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import pg from "pg";
import { driver } from "./drivers.js";

const [{ default: Database }, { drizzle: sqliteDrizzle }] = await Promise.all(
  (process.versions.bun
    ? ["bun:sqlite", "drizzle-orm/bun-sqlite"]
    : ["better-sqlite3", "drizzle-orm/better-sqlite3"]
  ).map((name) => import(name)),
);

/**
 * Opens a database by its address, a file's path or a PostgreSQL URL. `options` go to `drizzle()`.
 * `sql` runs one plain statement, or a script if it has no parameters, and gives the rows. Placeholders are `?`.
 * It goes through `client`, which is node-postgres or better-sqlite3 whichever driver `db` and `store` are on.
 * With `usualDriver`, those two are on `client` as well.
 */
export function connect(address, { usualDriver = false, ...options } = {}) {
  const open = /^postgres(ql)?:/.test(address) ? connectPostgres : connectSqlite;
  return open(address, options, usualDriver ? undefined : driver);
}

function connectPostgres(address, options, driver) {
  const client = new pg.Pool({ connectionString: address, max: 8 }).on("error", () => {});
  const other = driver?.dialect === "postgres" ? driver.open(address, options) : undefined;
  const db = other?.db ?? postgresDrizzle({ client, ...options });
  const run = other?.run ?? ((text, parameters) => client.query(text, parameters));
  const sql = async (text, ...parameters) => {
    let at = 0;
    const numbered = parameters.length > 0 ? text.replace(/\?/g, () => `$${++at}`) : text;
    return [await run(numbered, parameters)].flat().at(-1).rows;
  };
  return { db, store: postgresStore(db), client, sql, close: () => Promise.all([client.end(), other?.close()]) };
}

function connectSqlite(address, options, driver) {
  const client = new Database(address);
  client.exec(
    "pragma busy_timeout = 5000; pragma journal_mode = WAL; pragma synchronous = OFF; pragma foreign_keys = on",
  );
  const other = driver?.dialect === "sqlite" ? driver.open?.(address, options) : undefined;
  const db = other?.db ?? sqliteDrizzle({ client, ...options });
  const sql = async (...call) => (other?.alone ? other.alone(() => run(...call)) : run(...call));
  const run = (text, ...parameters) => {
    if (parameters.length === 0 && /;\s*\S/.test(text)) return void client.exec(text) ?? [];
    const statement = client.prepare(text);
    return (statement.reader ?? statement.columnNames.length > 0)
      ? statement.all(...parameters)
      : (void statement.run(...parameters) ?? []);
  };
  const close = () => {
    other?.close();
    client.close();
  };
  return { db, store: sqliteStore(db), client, sql, close };
}
