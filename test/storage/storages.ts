import { randomUUID } from "node:crypto";
import { join } from "node:path";
import * as fake from "fake-indexeddb";
import { memoryStorage } from "ifmatch/client";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { vi } from "vitest";
import { onCleanup, scratchFolder } from "../support/cleanup.js";

/** Gives this test an IndexedDB. Each test uses names of its own in it. */
export function stubIndexedDb() {
  for (const [name, value] of Object.entries(fake)) if (/^(IDB|indexedDB)/.test(name)) vi.stubGlobal(name, value);
  onCleanup(() => vi.unstubAllGlobals());
}

export const storages = [
  { name: "memory", create: memoryStorage },
  {
    name: "IndexedDB",
    create() {
      stubIndexedDb();
      return indexedDbStorage(randomUUID());
    },
  },
  { name: "SQLite", create: () => sqliteStorage(join(scratchFolder(), "client.sqlite")) },
];

/** A storage whose writes can be counted, failed or held: `beforeWrite` runs ahead of each. */
export function observed(inner = memoryStorage()) {
  const storage = {
    name: inner.name,
    batches: [],
    beforeWrite: () => {},
    async open() {
      const connection = await inner.open();
      const write = async (expected, batch) => {
        await storage.beforeWrite();
        storage.batches.push(batch);
        return connection.write(expected, batch);
      };
      return { ...connection, write };
    },
  };
  return storage;
}

/** The same records with no shared locks or messages, as another process has them. */
export const unannounced = (storage) => ({ name: randomUUID(), open: () => storage.open() });
