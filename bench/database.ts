import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import pg from "pg";
import type { Edit } from "./tables.js";

export const ROWS = 100_000;

export const isPostgres = (address: string): boolean => address.startsWith("postgres");

export function openSqlite(file: string): Database.Database {
  const db = new Database(file);
  db.pragma("journal_mode = WAL");
  db.pragma("synchronous = NORMAL");
  return db;
}

/** One contender's own database, and a connection that checks it from outside. */
export interface Seeded {
  readonly address: string;
  /** Rows as arrays. */
  query(text: string): Promise<unknown[][]>;
  remove(): Promise<void>;
}

const script = (rows: number, key: string, date: string, asDate: (ms: string) => string): string => `
  create table tasks (
    id ${key}, title text not null, status text not null, priority integer not null,
    amount double precision not null, owner text not null, note text,
    created ${date} not null, due ${date} not null, version integer not null default 1);
  with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${rows})
  insert into tasks (title, status, priority, amount, owner, note, created, due)
  select 'Task number ' || n, case n % 3 when 0 then 'open' else 'closed' end, n % 5, n * 1.25, 'owner' || (n % 100),
    case n % 2 when 0 then 'A short note about task ' || n end, ${asDate("1700000000000 + n")}, ${asDate("1800000000000 + n")}
  from numbers`;

export function seedSqlite(rows: number = ROWS): Seeded {
  const folder = mkdtempSync(join(tmpdir(), "ifmatch-bench-"));
  const address = join(folder, "tasks.sqlite");
  const db = openSqlite(address).exec(script(rows, "integer primary key autoincrement", "integer", (ms) => ms));
  db.pragma("wal_checkpoint(truncate)");
  return {
    address,
    async query(text) {
      const statement = db.prepare(text);
      if (statement.reader) return statement.raw().all() as unknown[][];
      statement.run();
      return [];
    },
    async remove() {
      db.close();
      rmSync(folder, { recursive: true });
    },
  };
}

export async function seedPostgres(server: string, rows: number = ROWS): Promise<Seeded> {
  const schema = `bench_${randomBytes(6).toString("hex")}`;
  const url = new URL(server);
  url.searchParams.set("options", `-c search_path=${schema}`);
  const client = new pg.Client({ connectionString: url.href });
  await client.connect();
  const tables = script(rows, "serial primary key", "timestamptz(3)", (ms) => `to_timestamp((${ms}) / 1000.0)`);
  await client.query(`create schema ${schema}; ${tables}; analyze tasks`);
  return {
    address: url.href,
    query: async (text) => (await client.query({ text, rowMode: "array" })).rows,
    async remove() {
      await client.query(`drop schema ${schema} cascade`);
      await client.end();
    },
  };
}

const rowsAt = (database: Seeded, edits: readonly Edit[]): Promise<unknown[][]> =>
  database.query(`select id, title, due, version from tasks where id in (${edits.map(({ id }) => id)}) order by id`);

/** Runs `save`, and throws unless the database then has every edit, each one version on. */
export async function checked<T>(database: Seeded, edits: readonly Edit[], save: () => Promise<T>): Promise<T> {
  const before = await rowsAt(database, edits);
  const result = await save();
  const stored = (await rowsAt(database, edits)).map((cells) =>
    cells.map((cell, at) => (at === 1 ? cell : Number(cell))),
  );
  const expected = edits
    .toSorted((a, b) => a.id - b.id)
    .map(({ id, title, due }, at) => [id, title, due.getTime(), Number(before[at]?.[3]) + 1]);
  if (JSON.stringify(stored) !== JSON.stringify(expected))
    throw new Error("The database does not hold what was saved.");
  return result;
}
