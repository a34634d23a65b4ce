import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { forceCloseDatabase } from "fake-indexeddb";
import { deleteDB, openDB } from "idb";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { describe, expect, it, vi } from "vitest";
import { helpdesk, until } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { deferred } from "../support/network.js";
import { observed, stubIndexedDb } from "./storages.js";

const { service } = helpdesk(sqlite);
const texts = (desk) => desk.events.list().map(({ text }) => text);

async function offline(storage, fetch = () => Promise.reject(new TypeError("fetch failed"))) {
  const desk = await (await clientFactory(service))({ url: "http://127.0.0.1/trpc", fetch, storage });
  onCleanup(() => desk.close().catch(() => {}));
  return desk;
}

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onCleanup(() => spy.mockRestore());
  return spy;
}

describe("a storage in trouble", () => {
  it("says that edits are written only after the write is complete", async () => {
    const storage = observed();
    const desk = await offline(storage);
    const [reached, gate, order] = [deferred(), deferred(), []];
    storage.beforeWrite = () => {
      reached.resolve();
      return gate.promise;
    };
    desk.events.add({ text: "Slow" });
    const waiting = [desk.flush(), desk.enqueue()].map((promise) => promise.then(() => order.push("resolved")));
    await reached.promise;
    await new Promise(setImmediate);
    order.push("written");
    gate.resolve();
    await Promise.all(waiting);
    expect(order).toEqual(["written", "resolved", "resolved"]);
  });

  it("reports a full quota, keeps the edits in memory, sends none, and writes them once there is room", async () => {
    stubIndexedDb();
    const [storage, fetch] = [indexedDbStorage(randomUUID()), vi.fn()];
    const desk = await offline(storage, fetch);
    const put = spyOn(IDBObjectStore.prototype, "put").mockImplementation(() => {
      throw new DOMException("No room", "QuotaExceededError");
    });
    desk.events.add({ text: "Kept" });
    await until(desk, () => desk.status.storageError);
    for (const work of [desk.flush, desk.submit, desk.sync, desk.close]) {
      const error = await failureOf(work());
      expect([error.code, error.message]).toEqual(["STORAGE", expect.stringContaining("it is full")]);
    }
    expect(fetch).not.toHaveBeenCalled();

    put.mockRestore();
    await desk.flush();
    expect(desk.status.storageError).toBeNull();
    expect(texts(await offline(storage))).toEqual(["Kept"]);
  });

  it("reopens a connection that the browser has closed, with or without a word", async () => {
    stubIndexedDb();
    const storage = indexedDbStorage(randomUUID());
    const transaction = spyOn(IDBDatabase.prototype, "transaction");
    const desk = await offline(storage);
    for (const close of [forceCloseDatabase, (db) => db.close()]) {
      close(transaction.mock.contexts.at(-1));
      desk.events.add({ text: "Kept" });
      await desk.flush();
    }
    expect(texts(await offline(storage))).toEqual(["Kept", "Kept"]);
  });

  it("writes everything anew when the database is deleted under it", async () => {
    stubIndexedDb();
    const storage = indexedDbStorage(randomUUID());
    const desk = await offline(storage);
    desk.events.add({ text: "Before" });
    await desk.enqueue();
    await deleteDB(storage.name);
    desk.events.add({ text: "After" });
    await desk.close();
    expect(texts(await offline(storage))).toEqual(["Before", "After"]);
  });

  it("refuses an IndexedDB database from a newer version, and leaves it as it is", async () => {
    stubIndexedDb();
    const storage = indexedDbStorage(randomUUID());
    const newer = await openDB(storage.name, 2, { upgrade: (db) => db.createObjectStore("future").put("edit", "key") });
    const error = await failureOf(offline(storage));
    expect([error.code, error.message]).toEqual(["UNSUPPORTED_VERSION", expect.stringContaining("Upgrade ifmatch")]);
    expect([newer.version, [...newer.objectStoreNames], await newer.getAll("future")]).toEqual([
      2,
      ["future"],
      ["edit"],
    ]);
    newer.close();
  });

  it("refuses a SQLite file from a newer version, or of another program, and leaves it as it is", async () => {
    const [newer, foreign] = ["newer", "foreign"].map((name) => join(scratchFolder(), name));
    await (await offline(sqliteStorage(newer))).close();
    new Database(newer).exec("pragma user_version = 2").close();
    new Database(foreign).exec("create table notes (text)").close();
    for (const [file, code, remedy] of [
      [newer, "UNSUPPORTED_VERSION", "Upgrade ifmatch"],
      [foreign, "STORAGE", "a file of its own"],
    ]) {
      const before = readFileSync(file);
      const error = await failureOf(offline(sqliteStorage(file)));
      expect([error.code, error.message]).toEqual([code, expect.stringContaining(remedy)]);
      expect(readFileSync(file).equals(before)).toBe(true);
    }
  });

  it("says what to use where there is no IndexedDB", async () => {
    expect((await failureOf(offline(indexedDbStorage("desk")))).message).toMatch(/in Node, use sqliteStorage/);
  });
});
