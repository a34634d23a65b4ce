import { randomUUID } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { memoryStorage } from "ifmatch/client";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { stubIndexedDb } from "../storage/storages.js";
import { onCleanup, ROOT, scratchFolder } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase } from "../support/database.js";
import { runsOn } from "../support/drivers.js";
import { restore } from "./indexeddb-dump.js";

const HERE = join(ROOT, "test/formats");

export const FOLDERS = readdirSync(HERE).filter((name) => /^v\d+$/.test(name));

/** Opens copies of what a frozen folder holds. Each dialect's device goes with that dialect's server. A `prefix` chooses another pair of SQLite files. */
export function frozen(folder, prefix = "") {
  const text = (name) => readFileSync(join(HERE, folder, name), "utf8");

  function copy(name) {
    const file = join(scratchFolder(), name);
    copyFileSync(join(HERE, folder, prefix + name), file);
    return file;
  }

  async function server(d) {
    if (d.name === "sqlite") {
      const address = copy("server.sqlite");
      const database = connect(address);
      onCleanup(database.close);
      return { ...database, address };
    }
    const database = await createDatabase(d, {});
    await database.sql(text("server-postgres.sql"));
    return database;
  }

  async function inIndexedDb() {
    stubIndexedDb();
    const storage = indexedDbStorage(randomUUID());
    await restore(storage.name, JSON.parse(text("indexeddb.json")));
    return storage;
  }

  const inSqlite = async () => (await import("ifmatch/client/sqlite")).sqliteStorage(copy("client.sqlite"));

  /** The SQLite storage needs better-sqlite3, which Bun cannot load. There, its records go into a memory storage. */
  async function inMemory() {
    const { sql, close } = connect(copy("client.sqlite"));
    onCleanup(close);
    const records = async (area) => (await sql(`select key, value from ${area}`)).map(({ key, value }) => [key, value]);
    const storage = memoryStorage();
    const batch = { cache: await records("cache"), modifications: await records("modifications"), notices: [] };
    await (await storage.open()).write(0, batch);
    return storage;
  }

  return { text, server, storages: { sqlite: runsOn("bun") ? inMemory : inSqlite, postgres: inIndexedDb } };
}
