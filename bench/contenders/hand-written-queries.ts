import { TRPCError } from "@trpc/server";
import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { LibSQLDatabase } from "drizzle-orm/libsql";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import type { Opened } from "../database-client.js";
import { taskRules } from "../rules.js";
import { type Edit, postgresTasks, sqliteTasks, type Task } from "../tables.js";

// What a careful Drizzle user writes: one guarded update for each row, in one transaction.

export type Update = Edit & Pick<Task, "version">;

export interface Queries {
  first(take: number): Promise<Task[]>;
  byIds(ids: number[]): Promise<Task[]>;
  /** Gives the rows as they are stored. */
  save(updates: Update[]): Promise<Task[]>;
  /** Gives only the new versions, in the order of the updates. */
  saveLean(updates: Update[]): Promise<number[]>;
}

type Table = typeof sqliteTasks | typeof postgresTasks;

const valuesOf = (tasks: Table, { title, due }: Update): { title: string; due: Date; version: SQL } => ({
  title,
  due,
  version: sql`${tasks.version} + 1`,
});

const isUnchanged = (tasks: Table, { id, version }: Update): SQL | undefined =>
  and(eq(tasks.id, id), eq(tasks.version, version));

function saved<T>(row: T | undefined): T {
  if (!row) throw new TRPCError({ code: "CONFLICT" });
  return row;
}

async function inOrder<T>(updates: Update[], write: (update: Update) => Promise<T[]>): Promise<T[]> {
  const rows: T[] = [];
  for (const update of updates) rows.push(saved((await write(update))[0]));
  return rows;
}

const versionsOf = (rows: Pick<Task, "version">[]): number[] => rows.map(({ version }) => version);

function onBetterSqlite(db: BetterSQLite3Database): Queries {
  const tasks = sqliteTasks;
  // There is one connection, so what runs on `db` inside the callback is part of the transaction.
  const write = (update: Update) => db.update(tasks).set(valuesOf(tasks, update)).where(isUnchanged(tasks, update));
  const each = async <T>(updates: Update[], run: (update: Update) => T): Promise<T[]> =>
    db.transaction(() => updates.map(run), { behavior: "immediate" });
  return {
    first: (take) => db.select().from(tasks).orderBy(tasks.id).limit(take),
    byIds: (ids) => db.select().from(tasks).where(inArray(tasks.id, ids)),
    save: (updates) => each(updates, (update) => saved(write(update).returning().get())),
    saveLean: (updates) =>
      each(updates, (update) => saved(write(update).returning({ version: tasks.version }).get()).version),
  };
}

function onLibsql(db: LibSQLDatabase): Queries {
  const tasks = sqliteTasks;
  const write = (tx: Pick<typeof db, "update">, update: Update) =>
    tx.update(tasks).set(valuesOf(tasks, update)).where(isUnchanged(tasks, update));
  return {
    first: (take) => db.select().from(tasks).orderBy(tasks.id).limit(take),
    byIds: (ids) => db.select().from(tasks).where(inArray(tasks.id, ids)),
    save: (updates) => db.transaction((tx) => inOrder(updates, (update) => write(tx, update).returning())),
    saveLean: (updates) =>
      db
        .transaction((tx) => inOrder(updates, (update) => write(tx, update).returning({ version: tasks.version })))
        .then(versionsOf),
  };
}

function onPostgres(db: PgDatabase<PgQueryResultHKT>): Queries {
  const tasks = postgresTasks;
  const write = (tx: Pick<typeof db, "update">, update: Update) =>
    tx.update(tasks).set(valuesOf(tasks, update)).where(isUnchanged(tasks, update));
  return {
    first: (take) => db.select().from(tasks).orderBy(tasks.id).limit(take),
    byIds: (ids) => db.select().from(tasks).where(inArray(tasks.id, ids)),
    save: (updates) => db.transaction((tx) => inOrder(updates, (update) => write(tx, update).returning())),
    saveLean: (updates) =>
      db
        .transaction((tx) => inOrder(updates, (update) => write(tx, update).returning({ version: tasks.version })))
        .then(versionsOf),
  };
}

export function queriesOn({ client, db }: Opened): Queries {
  switch (client) {
    case "better-sqlite3":
      return onBetterSqlite(db);
    case "libSQL":
      return onLibsql(db);
    case "node-postgres":
    case "postgres.js":
      return onPostgres(db);
  }
}

/** A step further than most code goes: the lean update is built and prepared once, for exactly these two fields. */
export function preparedQueriesOn(opened: Opened): Queries {
  if (opened.client !== "better-sqlite3") throw new Error("The prepared contender runs only on better-sqlite3.");
  const [db, tasks] = [opened.db, sqliteTasks];
  const statement = db
    .update(tasks)
    .set({
      title: sql`${sql.placeholder("title")}`,
      due: sql`${sql.param(sql.placeholder("due"), tasks.due)}`,
      version: sql`${tasks.version} + 1`,
    })
    .where(and(eq(tasks.id, sql.placeholder("id")), eq(tasks.version, sql.placeholder("version"))))
    .returning({ version: tasks.version })
    .prepare();
  return {
    ...onBetterSqlite(db),
    saveLean: async (updates) =>
      db.transaction(() => updates.map((update) => saved(statement.get(update)).version), { behavior: "immediate" }),
  };
}

/** The rules need the stored row, so it is locked and read before the update. */
export function ruledQueriesOn(opened: Opened): Queries {
  if (opened.client !== "node-postgres") throw new Error("The contender with rules runs only on node-postgres.");
  const [db, tasks] = [opened.db, postgresTasks];
  async function write(tx: Pick<typeof db, "select" | "update">, update: Update): Promise<Task[]> {
    if (!taskRules.mayUpdate(Object.keys(update))) throw new TRPCError({ code: "FORBIDDEN" });
    const isWanted = and(isUnchanged(tasks, update), taskRules.inScope());
    const stored = saved((await tx.select().from(tasks).where(isWanted).for("no key update"))[0]);
    const message = taskRules.problemWith({ ...stored, ...update });
    if (message) throw new TRPCError({ code: "UNPROCESSABLE_CONTENT", message });
    const values = { ...valuesOf(tasks, update), ...taskRules.stamp(stored) };
    return tx.update(tasks).set(values).where(eq(tasks.id, update.id)).returning();
  }
  return {
    ...onPostgres(db),
    save: (updates) => db.transaction((tx) => inOrder(updates, (update) => write(tx, update))),
  };
}
