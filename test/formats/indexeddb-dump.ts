import { openDB } from "idb";

/** A whole IndexedDB database as JSON, with no knowledge of what ifmatch keeps in it. */
export async function dump(name) {
  const db = await openDB(name);
  const stores = [];
  for (const store of db.objectStoreNames) {
    const { keyPath, autoIncrement } = db.transaction(store).store;
    stores.push({ store, keyPath, autoIncrement, keys: await db.getAllKeys(store), values: await db.getAll(store) });
  }
  db.close();
  return { version: db.version, stores };
}

export async function restore(name, { version, stores }) {
  const upgrade = (db) => {
    for (const { store, keyPath, autoIncrement, keys, values } of stores) {
      const made = db.createObjectStore(store, { keyPath, autoIncrement });
      for (const [at, value] of values.entries()) made.put(value, keyPath ? undefined : keys[at]);
    }
  };
  (await openDB(name, version, { upgrade })).close();
}
