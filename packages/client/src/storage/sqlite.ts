import Database from "better-sqlite3";
import { IfmatchError } from "#protocol";
import { JOURNAL_LENGTH, type JournalEntry, journalEntry, readSnapshot } from "./journal.js";
import {
  AREAS,
  type ClientStorage,
  newerFormat,
  type Records,
  STORAGE_FORMAT,
  type StorageBatch,
  type StorageConnection,
  type StorageSnapshot,
} from "./storage.js";

/** "IFMC", in the file's header. */
const APPLICATION_ID = 0x49464d43;

/**
 * Keeps a client in a SQLite file of its own, for Node and Electron. Several processes may share the file. It needs the
 * package better-sqlite3.
 *
 * @example
 * const desk = await createHelpdeskClient({ url: "http://127.0.0.1:3000/trpc", storage: sqliteStorage("desk.sqlite") });
 */
export function sqliteStorage(file: string): ClientStorage {
  return {
    name: `ifmatch:${file}`,
    async open() {
      const db = new Database(file);
      try {
        prepareFile(db, file);
        return connect(db);
      } catch (error) {
        db.close();
        throw error;
      }
    },
  };
}

function prepareFile(db: Database.Database, file: string): void {
  const isEmpty = (): boolean => {
    const [owner, format] = ["application_id", "user_version"].map(
      (name) => db.pragma(name, { simple: true }) as number,
    );
    if (owner === APPLICATION_ID && format !== STORAGE_FORMAT) throw newerFormat(file, format as number);
    if (owner === APPLICATION_ID) return false;
    if (!db.prepare("select 1 from sqlite_master").get()) return true;
    throw new IfmatchError("STORAGE", `${file} is some other database. Give the client a file of its own.`);
  };
  // Looked at before anything is set, so that a file which is refused stays as it was.
  const isNew = db.transaction(isEmpty)();
  db.pragma("journal_mode = wal");
  db.pragma("synchronous = full");
  if (!isNew) return;
  db.transaction(() => {
    if (!isEmpty()) return;
    for (const area of AREAS) db.exec(`create table ${area} (key text not null primary key, value text not null)`);
    db.exec("create table journal (revision integer primary key, entry text not null)");
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${STORAGE_FORMAT}`);
  }).immediate();
}

function connect(db: Database.Database): StorageConnection {
  const statements = (area: string): Record<"all" | "get" | "put" | "remove", Database.Statement> => ({
    all: db.prepare(`select key, value from ${area}`).raw(),
    get: db.prepare(`select value from ${area} where key = ?`).pluck(),
    put: db.prepare(`insert or replace into ${area} (key, value) values (?, ?)`),
    remove: db.prepare(`delete from ${area} where key = ?`),
  });
  const areas = { cache: statements("cache"), modifications: statements("modifications") };
  const latest = db.prepare("select coalesce(max(revision), 0) from journal").pluck();
  const entriesAfter = db.prepare("select entry from journal where revision > ? order by revision").pluck();
  const note = db.prepare("insert into journal (revision, entry) values (?, ?)");
  const trim = db.prepare("delete from journal where revision <= ?");

  const read = db.transaction((since: number | undefined): StorageSnapshot => {
    const revision = latest.get() as number;
    const texts = since === undefined ? [] : (entriesAfter.all(since) as string[]);
    const entries = texts.map((text): JournalEntry => JSON.parse(text));
    return readSnapshot<Records>(since, revision, entries, {
      all: (area) => areas[area].all.all() as Records,
      some: (area, keys) => keys.map((key) => [key, areas[area].get.get(key) as string | undefined]),
    });
  });
  const write = db.transaction((expected: number, batch: StorageBatch): boolean => {
    if (latest.get() !== expected) return false;
    for (const area of AREAS) {
      for (const [key, value] of batch[area]) {
        if (value === undefined) areas[area].remove.run(key);
        else areas[area].put.run(key, value);
      }
    }
    note.run(expected + 1, JSON.stringify(journalEntry(batch)));
    trim.run(expected + 1 - JOURNAL_LENGTH);
    return true;
  });
  return {
    read: async (since) => read(since),
    write: async (expected, batch) => write.immediate(expected, batch),
    close: () => void db.close(),
  };
}
