import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { discardChangeset, memoryStorage, openEditor, retryChangeset } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { helpdesk } from "../client/desk.js";
import { filesOf } from "../docs/blocks.js";
import { failureOf } from "../support/app.js";
import { scratchFolder } from "../support/cleanup.js";
import { DAY, shiftableClock } from "../support/days.js";
import { dialects, sqlite } from "../support/dialects.js";
import { queue, startShop } from "./shop.js";

async function start(d = sqlite, options = {}) {
  const app = await startShop(d);
  return { ...app, ...(await app.connect(options)) };
}

describe("pending", () => {
  it("tells what each changeset holds, how old it is, what stopped it and what it waits for", async () => {
    const { shop, network } = await start();
    const before = Date.now();
    const draft = shop.items.add({ name: "Refused" });
    await shop.enqueue();
    shop.notes.add({ itemId: draft.id, text: "New" });
    shop.items.update(shop.items.get(101), { name: "Coffee" });
    await shop.enqueue();
    await queue(shop, 101, { stock: 11 });
    await shop.sync();
    network.isOffline = true;
    const editor = openEditor(shop);
    await queue(editor, 102, { name: "Honey" });
    shop.items.remove(shop.items.get(102));

    const [parked] = shop.pending;
    expect(shop.pending).toMatchObject([
      { state: "parked", attempts: 1, waitsFor: [], error: { code: "UNPROCESSABLE_CONTENT" } },
      { waitsFor: [parked.id], error: null, changes: [{ values: { text: "New" } }, { values: { name: "Coffee" } }] },
      { state: "queued", waitsFor: [parked.id] },
      { state: "queued", attempts: 0, waitsFor: [] },
      { state: "open", sealedAt: null, changes: [{ op: "delete", values: {} }] },
    ]);
    expect(parked.sealedAt.getTime()).toBeGreaterThanOrEqual(before);
    expect(parked.sealedAt.getTime()).toBeLessThanOrEqual(Date.now());
  });

  it("has a removal wait for a parked edit of a row below it", async () => {
    const { shop, sql } = await start();
    await sql("insert into notes (id, item_id) values (7, 101)");
    await shop.sync();
    shop.notes.update(shop.notes.get(7), { itemId: 102 });
    shop.items.add({ name: "Refused" });
    await shop.enqueue();
    shop.items.remove(shop.items.get(101));
    await shop.enqueue();
    await shop.sync();
    expect(shop.pending.map(({ waitsFor }) => waitsFor)).toEqual([[], [shop.pending[0].id]]);
  });

  it("describes no sealed changeset again for a keystroke or an enqueue, but does when it changes", async () => {
    const { shop } = await start();
    shop.items.update(shop.items.get(102), { stock: 1 });
    await queue(shop, 101, { name: "Coffee" });
    const [first] = shop.pending;
    shop.items.add({ name: "Salt" });
    expect(shop.pending[0]).toBe(first);
    await shop.enqueue();
    expect(shop.pending[0]).toBe(first);
    shop.items.rejectChanges(shop.items.get(102));
    expect(shop.pending[0].changes).toHaveLength(1);
  });
});

describe("retryChangeset", () => {
  it("sends a parked changeset by any of its ids, with what waits for it, and seals nothing", async () => {
    const { shop, fault, names } = await start();
    const id = await queue(shop, 101, { name: "Poison" });
    const later = await queue(shop, 101, { stock: 11 });
    await shop.sync();
    shop.items.add({ name: "Open" });
    expect(await retryChangeset(shop, id)).toMatchObject({ outcome: "refused", replaces: [id] });
    const waiting = await failureOf(retryChangeset(shop, later));
    expect([waiting.code, waiting.message]).toEqual([
      "PRECONDITION_FAILED",
      expect.stringContaining(shop.pending[0].id),
    ]);
    fault.times = 0;
    expect((await retryChangeset(shop, id)).outcome).toBe("saved");
    expect([await names(), shop.pending.map(({ state }) => state)]).toEqual([["Jam", "Poison"], ["open"]]);
    expect((await failureOf(retryChangeset(shop, id))).code).toBe("NOT_FOUND");
  });

  it("applies one whose answer was lost once", async () => {
    const { shop, network, names } = await start();
    shop.items.add({ name: "Salt" });
    const { id } = await shop.enqueue();
    network.dropReply("submit");
    expect((await failureOf(retryChangeset(shop, id))).code).toBe("NETWORK");
    expect(await retryChangeset(shop, id)).toMatchObject({ id, outcome: "saved" });
    expect(await names()).toEqual(["Jam", "Salt", "Tea"]);
  });

  it("resolves no conflict", async () => {
    const { shop, sql, names } = await start();
    const editor = openEditor(shop);
    const id = await queue(editor, 101, { name: "Mine" });
    await sql("update items set name = 'Theirs' where id = 101");
    await shop.sync();
    const { outcome, error } = await retryChangeset(shop, id);
    expect([outcome, await names()]).toEqual(["conflict", ["Jam", "Theirs"]]);
    error.conflicts[0].resolve("ClientWins");
    expect((await retryChangeset(shop, id)).outcome).toBe("saved");
  });
});

describe.each(dialects)("discardChangeset of one that is sent, on $name", (d) => {
  it.each(["lost", "held"])("gives false if it was applied, and its reply is %s", async (reply) => {
    const { shop, network, names } = await start(d);
    const id = await queue(shop, 101, { name: "Coffee" });
    const held = reply === "held" ? network.holdReply("submit") : network.dropReply("submit");
    const sending = shop.sync().catch(() => {});
    await (held?.answered ?? sending);
    const discarding = discardChangeset(shop, id);
    held?.release();
    expect([await discarding, await names(), shop.pending]).toEqual([false, ["Coffee", "Jam"], []]);
  });

  it("sees to it that a request which arrives late is not applied", async () => {
    const { shop, network, names } = await start(d);
    const id = await queue(shop, 101, { name: "Coffee" });
    let arrive: () => Promise<unknown>;
    network.once("submit", (send) => {
      arrive = send;
      throw new TypeError("fetch failed");
    });
    await failureOf(shop.sync());
    expect(await discardChangeset(shop, id)).toBe(true);
    await arrive();
    expect([await names(), shop.pending, shop.items.get(101).name]).toEqual([["Jam", "Tea"], [], "Tea"]);
  });
});

describe("discardChangeset", () => {
  it.each(["client", "editor"])("drops the %s's queued save offline, with its part of a sum", async (who) => {
    const storage = memoryStorage();
    const { shop, network, connect, sql } = await start(sqlite, { storage });
    const { shop: other } = await connect({ storage });
    network.isOffline = true;
    const writer = who === "editor" ? openEditor(shop) : shop;
    await queue(writer, 101, { stock: 12 });
    const id = await queue(writer, 101, { name: "Coffee", stock: 15 });
    await queue(writer, 101, { stock: 16 });
    expect(await discardChangeset(shop, id)).toBe(true);
    await other.sync();
    expect(await sql("select name, stock from items where id = 101")).toEqual([{ name: "Tea", stock: 13 }]);
    expect(await discardChangeset(other, id)).toBe(false);
  });

  it("never says that it has dropped what another tab sends in the same instant", async () => {
    const storage = memoryStorage();
    const { shop, connect, names } = await start(sqlite, { storage });
    const { shop: other } = await connect({ storage });
    const seen = new Set();
    for (let ticks = 0; ticks < 120; ticks += 10) {
      shop.items.add({ name: `After ${ticks}` });
      const { id } = await shop.enqueue();
      const sending = other.sync();
      for (let tick = 0; tick < ticks; tick++) await null;
      const isDiscarded = await discardChangeset(shop, id);
      await sending;
      expect((await names()).includes(`After ${ticks}`)).toBe(!isDiscarded);
      seen.add(isDiscarded);
    }
    expect(seen.size).toBe(2);
  });

  it("drops an editor's conflict", async () => {
    const { shop, sql } = await start();
    const editor = openEditor(shop);
    const id = await queue(editor, 101, { name: "Mine" });
    await sql("update items set name = 'Theirs' where id = 101");
    await shop.sync();
    expect(await discardChangeset(shop, id)).toBe(true);
    expect([editor.conflicts, editor.canUndo, editor.items.get(101).name]).toEqual([[], false, "Theirs"]);
  });

  it("withdraws one of a batch, after a reload if it was offline, and saves the others", async () => {
    const storage = memoryStorage();
    const { shop, network, connect, names } = await start(sqlite, { storage });
    const ids = [];
    for (const name of ["A", "Blocked", "B"]) {
      shop.items.add({ name });
      ids.push((await shop.enqueue()).id);
    }
    await failureOf(shop.sync());
    network.isOffline = true;
    expect((await failureOf(discardChangeset(shop, ids[1]))).code).toBe("NETWORK");
    await shop.close();
    const { shop: reloaded } = await connect({ storage });
    await reloaded.sync();
    expect([await names(), reloaded.pending]).toEqual([["A", "B", "Jam", "Tea"], []]);
  });

  it.each(["Salt", "Blocked"])("parks, and keeps, what was built on the new row %s", async (name) => {
    const { shop, names, sql } = await start();
    const draft = shop.items.add({ name });
    const { id } = await shop.enqueue();
    if (name === "Blocked") await failureOf(shop.sync());
    shop.items.update(draft, { name: "Pepper" });
    await shop.enqueue();
    shop.notes.add({ itemId: draft.id, text: "Fine" });
    await shop.enqueue();
    expect(await discardChangeset(shop, id)).toBe(true);
    await queue(shop, 101, { name: "Coffee" });
    await shop.sync();
    expect([await names(), await sql("select id from notes")]).toEqual([["Coffee", "Jam"], []]);
    expect(shop.items.get(draft.id)).toMatchObject({ id: draft.id, name: "Pepper" });
    expect(shop.pending).toMatchObject([
      { state: "parked", changes: [{ key: { id: draft.id }, values: { name: "Pepper" } }] },
      { state: "parked", changes: [{ values: { text: "Fine" } }] },
    ]);
  });

  it("keeps one that is too old for the server to know whether it was saved", async () => {
    const clock = shiftableClock();
    const { start: startDesk, service } = helpdesk(sqlite);
    const app = await startDesk(service, { host: { receiptDays: 10 } });
    const { desk, network } = await app.loaded();
    desk.events.add({ text: "Saved" });
    const { id } = await desk.enqueue();
    network.dropReply("submit");
    await failureOf(desk.sync());
    clock.add(11 * DAY);
    await app.host.prune();
    for (const act of [discardChangeset, retryChangeset, discardChangeset])
      expect((await failureOf(act(desk, id))).message).toMatch(/may have been saved/);
    expect([desk.pending.length, await app.column("select text from events")]).toEqual([1, ["Saved"]]);
  });

  it.each([retryChangeset, discardChangeset])("%o names what it takes", async (act) => {
    const { shop } = await start();
    expect((await failureOf(act(shop, null))).message).toMatch(/takes the id of a sealed changeset/);
    expect((await failureOf(act(openEditor(shop), "a"))).message).toMatch(/takes a client/);
  });
});

it("runs the manual's sample", async () => {
  const { shop, fault, names } = await start();
  const file = join(scratchFolder(), "unstick.ts");
  writeFileSync(file, filesOf("docs/offline.md")["unstick.ts"]);
  shop.items.update(shop.items.get(101), { name: "Refused" });
  await shop.enqueue();
  await queue(shop, 102, { name: "Poison" });
  await shop.sync();
  fault.times = 0;
  const asked = [];
  await (await import(file)).unstick(shop, (question) => asked.push(question) > 0);
  expect(asked).toEqual(["items.name: Is not wanted. Discard it?"]);
  expect([await names(), shop.pending]).toEqual([["Poison", "Tea"], []]);
});
