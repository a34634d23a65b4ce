import Database from "better-sqlite3";
import { drizzle as sqliteDrizzle } from "drizzle-orm/better-sqlite3";
import { drizzle as postgresDrizzle } from "drizzle-orm/node-postgres";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import pg from "pg";

/**
 * Opens a database by its address, a file's path or a PostgreSQL URL. `options` go to `drizzle()`.
 * `sql` runs one plain statement, or a script if it has no parameters, and gives the rows. Placeholders are `?`.
 */
export function connect(address, options = {}) {
  if (/^postgres(ql)?:/.test(address)) {
    const pool = new pg.Pool({ connectionString: address, max: 8 }).on("error", () => {});
    const db = postgresDrizzle(pool, options);
    const sql = async (text, ...parameters) => {
      let at = 0;
      const numbered = parameters.length > 0 ? text.replace(/\?/g, () => `$${++at}`) : text;
      return [await pool.query(numbered, parameters)].flat().at(-1).rows;
    };
    return { db, store: postgresStore(db), sql, close: () => pool.end() };
  }
  const client = new Database(address);
  client.pragma("journal_mode = WAL");
  client.pragma("synchronous = OFF");
  const db = sqliteDrizzle(client, options);
  const sql = async (text, ...parameters) => {
    if (parameters.length === 0 && /;\s*\S/.test(text)) return void client.exec(text) ?? [];
    const statement = client.prepare(text);
    return statement.reader ? statement.all(...parameters) : (void statement.run(...parameters) ?? []);
  };
  return { db, store: sqliteStore(db), sql, close: () => void client.close() };
}
