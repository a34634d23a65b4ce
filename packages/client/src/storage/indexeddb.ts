import { type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { IfmatchError } from "#protocol";
import { FreezeGuard } from "./freeze-guard.js";
import { JOURNAL_LENGTH, journalEntry, readSnapshot } from "./journal.js";
import {
  AREAS,
  type ClientStorage,
  newerFormat,
  type Records,
  STORAGE_FORMAT,
  type StorageBatch,
  type StorageSnapshot,
} from "./storage.js";

const STORES = [...AREAS, "journal"] as const;

type Reading = IDBPTransaction<unknown, typeof STORES>;
type Writing = IDBPTransaction<unknown, typeof STORES, "readwrite">;

/**
 * Keeps a client in the browser's IndexedDB, in the database `ifmatch:{name}`. All tabs that use one name share it. It
 * is not encrypted. Give each user a name of their own.
 *
 * @example
 * const desk = await createHelpdeskClient({ url: "/trpc", storage: indexedDbStorage(`helpdesk-${userId}`) });
 */
export function indexedDbStorage(name: string): ClientStorage {
  const database = `ifmatch:${name}`;
  return {
    name: database,
    async open() {
      if (typeof indexedDB === "undefined")
        throw new IfmatchError(
          "STORAGE",
          "There is no IndexedDB here. On a server, leave out the storage; in Node, use sqliteStorage.",
        );
      let connection: IDBPDatabase | undefined;
      /** The connection of the last read. Any other may be to a new database, whose revisions mean something else. */
      let known: IDBPDatabase | undefined;
      const connect = async (): Promise<IDBPDatabase> => {
        const forget = (): void => {
          connection?.close();
          connection = undefined;
        };
        try {
          connection ??= await openDB(database, STORAGE_FORMAT, {
            upgrade: (db) => {
              for (const store of STORES) db.createObjectStore(store);
            },
            // Another tab wants to upgrade or delete the database, or the browser has closed it.
            blocking: forget,
            terminated: forget,
          });
          return connection;
        } catch (error) {
          throw (error as Error).name === "VersionError"
            ? newerFormat(database, `${STORAGE_FORMAT + 1} or later`)
            : error;
        }
      };
      /** Browsers close a connection without a word, as when a page has been in the background. */
      const reopening = async <T>(work: (db: IDBPDatabase) => Promise<T>): Promise<T> => {
        try {
          return await work(await connect());
        } catch (error) {
          if (!["InvalidStateError", "UnknownError"].includes((error as Error).name)) throw error;
          connection?.close();
          connection = undefined;
          return work(await connect());
        }
      };
      await connect();
      known = connection;
      const guard = new FreezeGuard();
      return {
        read: (since) =>
          reopening(async (db) => {
            const begin = (): Reading => db.transaction(STORES);
            const snapshot = await guard.run(begin, (tx) => read(tx, db === known ? since : undefined));
            known = db;
            return snapshot;
          }),
        write: (expected, batch) =>
          reopening(async (db) => {
            // The cache can be fetched again. Edits cannot, so those must be on the disk before this resolves.
            const durability = batch.modifications.length > 0 ? "strict" : "relaxed";
            const begin = (): Writing => db.transaction(STORES, "readwrite", { durability });
            return db === known && guard.run(begin, (tx) => write(tx, expected, batch));
          }),
        close() {
          guard.close();
          connection?.close();
        },
      };
    },
  };
}

async function read(tx: Reading, since: number | undefined): Promise<StorageSnapshot> {
  tx.done.catch(() => {});
  const journal = tx.objectStore("journal");
  const revision = ((await journal.openKeyCursor(null, "prev"))?.key as number | undefined) ?? 0;
  const entries = since === undefined ? [] : await journal.getAll(IDBKeyRange.lowerBound(since, true));
  const snapshot = readSnapshot<Promise<Records>>(since, revision, entries, {
    async all(area) {
      const keys = (await tx.objectStore(area).getAllKeys()) as string[];
      const values = await tx.objectStore(area).getAll();
      return keys.map((key, at) => [key, values[at]]);
    },
    async some(area, keys) {
      const records = tx.objectStore(area);
      const values = await Promise.all(keys.map((key) => records.get(key)));
      return keys.map((key, at) => [key, values[at]]);
    },
  });
  const [cache, modifications] = await Promise.all([snapshot.cache, snapshot.modifications]);
  return { ...snapshot, cache, modifications };
}

async function write(tx: Writing, expected: number, batch: StorageBatch): Promise<boolean> {
  tx.done.catch(() => {});
  const journal = tx.objectStore("journal");
  if (((await journal.openKeyCursor(null, "prev"))?.key ?? 0) !== expected) return false;
  try {
    // Each request's failure also aborts the transaction, which is where it is reported.
    const ignore = (request: Promise<unknown>): unknown => request.catch(() => {});
    for (const area of AREAS) {
      const records = tx.objectStore(area);
      for (const [key, value] of batch[area])
        ignore(value === undefined ? records.delete(key) : records.put(value, key));
    }
    ignore(journal.put(journalEntry(batch), expected + 1));
    ignore(journal.delete(expected + 1 - JOURNAL_LENGTH));
  } catch (error) {
    tx.abort();
    throw error;
  }
  // From here on the write needs no callback, so it ends even if the page is frozen or left.
  tx.commit?.();
  await tx.done;
  return true;
}
