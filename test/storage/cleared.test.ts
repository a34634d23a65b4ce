import { randomUUID } from "node:crypto";
import { deleteDB } from "idb";
import { memoryStorage } from "ifmatch/client";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { describe, expect, it } from "vitest";
import { Persistence } from "../../dist/client/link/persistence.js";
import { newState, put } from "../client/cases/fixtures.js";
import { helpdesk, states } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { observed, stubIndexedDb, unannounced } from "./storages.js";

const { start, scoped } = helpdesk(sqlite);
const ANN = { id: "ann", team: 1 };
const texts = (desk) => desk.events.list().map(({ text }) => text);

/** A tab with a queued and an open edit, on a storage that is then cleared. Tabs hear nothing of each other. */
async function cleared(tabCount = 1) {
  stubIndexedDb();
  const [app, storage] = [await start(scoped), indexedDbStorage(randomUUID())];
  const open = (given = unannounced(storage)) => app.client({ storage: given, user: ANN });
  const slow = observed(unannounced(storage));
  const old = await open(slow);
  await old.sync();
  old.events.add({ text: "Queued" });
  await old.enqueue();
  old.events.add({ text: "Open" });
  await old.flush();
  const twin = tabCount > 1 && (await open());
  await deleteDB(storage.name);
  const saved = async () => (await app.column("select text from events")).sort();
  return { old, twin, open, slow, saved };
}

describe("a storage that is cleared under a tab", () => {
  // The old tab has written three or four times, so the new storage is behind it, level with it, or ahead.
  it.each([1, 2, 3, 4, 5, 6])("gets that tab's edits back, after a new tab's %i writes", async (count) => {
    const { old, open, saved } = await cleared();
    const fresh = await open();
    for (let at = 0; at < count; at++) {
      fresh.events.add({ text: "New" });
      await fresh.flush();
    }
    old.events.add({ text: "Later" });
    await old.close();
    const next = await open();
    expect(states(next)).toEqual(["queued", "open"]);
    await next.submit();
    expect(await saved()).toEqual(["Later", ...Array(count).fill("New"), "Open", "Queued"]);
  });

  it("gets them back when the tab closes with nothing more to write", async () => {
    const { old, open } = await cleared();
    await old.close();
    const next = await open();
    expect([texts(next), next.tickets.list().length]).toEqual([["Queued", "Open"], 2]);
  });

  it("gets them back when a new tab's write crosses their rescue", async () => {
    const { old, open, slow } = await cleared();
    const fresh = await open();
    let writes = 0;
    // The first write finds the storage gone, and the second is the rescue.
    slow.beforeWrite = () => ++writes === 2 && fresh.events.add({ text: "New" }) && fresh.flush();
    old.events.add({ text: "Later" });
    await old.close();
    expect(texts(await open()).sort()).toEqual(["Later", "New", "Open", "Queued"]);
  });

  it("does not get them twice from two tabs", async () => {
    const { old, twin, saved } = await cleared(2);
    old.events.add({ text: "First" });
    await old.submit();
    twin.events.add({ text: "Second" });
    await twin.submit();
    expect(await saved()).toEqual(["First", "Open", "Queued", "Second"]);
  });
});

describe("a record that cannot be encoded", () => {
  it("fails every flush, and its batch is written once it is mended", async () => {
    const connection = await memoryStorage().open();
    const persistence = new Persistence(connection, { onWritten() {}, onError() {} });
    const state = newState(persistence);
    await persistence.attach(state);
    const write = (id, a) => state.run(() => put(state, state.sets.get("cards"), id, { id, a }));
    const circular = {};
    circular.self = circular;
    write(1, "Sound");
    write(2, circular);
    expect(await failureOf(persistence.flush())).toMatchObject({
      code: "STORAGE",
      message: expect.stringMatching(/cards.*circular/),
    });
    write(2, "Mended");
    await persistence.flush();
    expect((await connection.read()).cache).toHaveLength(2);
  });
});
