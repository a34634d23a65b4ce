import { describe, expect, it, vi } from "vitest";
import { sqlite } from "../support/dialects.js";
import { deferred } from "../support/network.js";
import { startShop } from "./shop.js";

async function conflicting() {
  const shop = await startShop(sqlite);
  shop.take(1);
  await shop.takeElsewhere(3);
  await shop.me.enqueue();
  return shop;
}

/** Waits until background sync has brought a new row, and so has had its chance at all else. */
async function syncsOn({ app, me }) {
  await app.sql("insert into items (id) values (2)");
  await expect.poll(() => me.items.get(2)).toBeDefined();
}

describe("startSync({ onConflict })", () => {
  it.each([
    ["a resolution", "Merge", 6],
    ["an async function", async ({ merged }) => ({ resolution: "Merge", values: { stock: merged.stock * 2 } }), 12],
    ["a function that resolves", (conflict) => conflict.resolve("ClientWins"), 9],
  ])("resolves and sends again with %s", async (_, onConflict, expected) => {
    const { me, stock } = await conflicting();
    me.startSync({ onConflict });
    await expect.poll(stock).toBe(expected);
  });

  it("takes up a conflict from before it started", async () => {
    const { me, stock } = await conflicting();
    await me.sync();
    me.startSync({ onConflict: "Merge" });
    await expect.poll(stock).toBe(6);
  });

  it.each([
    ["gives no answer", () => undefined, 0],
    ["never answers", () => new Promise(() => {}), 0],
    ["throws", () => Promise.reject(new Error("No")), 1],
  ])("asks once, and goes on syncing, if the function %s", async (_, answer, reports) => {
    const shop = await conflicting();
    const [onConflict, logged] = [vi.fn(answer), vi.spyOn(console, "error").mockImplementation(() => {})];
    shop.me.startSync({ onConflict });
    await expect.poll(() => shop.me.conflicts.length).toBe(1);
    await syncsOn(shop);
    const counts = [onConflict.mock.calls.length, shop.me.conflicts.length, logged.mock.calls.length];
    logged.mockRestore();
    expect(counts).toEqual([1, 1, reports]);
  });

  it("leaves the conflict open after five tries at a row that keeps moving", async () => {
    const shop = await conflicting();
    const onConflict = vi.fn(() => shop.takeElsewhere(-1).then(() => "Merge"));
    shop.me.startSync({ onConflict });
    await expect.poll(() => shop.network.messages("submit").length).toBe(6);
    await syncsOn(shop);
    expect([onConflict.mock.calls.length, shop.me.conflicts.length]).toEqual([5, 1]);
  });

  it("lets a submit's own onConflict go first", async () => {
    const shop = await startShop(sqlite);
    const { me, take, takeElsewhere, stock } = shop;
    me.startSync({ onConflict: "StoreWins" });
    take(1);
    await takeElsewhere(3);
    await me.submit({ onConflict: () => syncsOn(shop).then(() => "Merge") });
    expect(await stock()).toBe(6);
  });

  it("does not use an answer that comes after stopSync", async () => {
    const { me } = await conflicting();
    const [asked, answer] = [deferred(), deferred()];
    me.startSync({
      onConflict() {
        asked.resolve();
        return answer.promise;
      },
    });
    await asked.promise;
    me.stopSync();
    answer.resolve("StoreWins");
    await me.sync();
    expect(me.conflicts).toHaveLength(1);
  });

  it("refuses a resolution that there is not", async () => {
    const { me } = await startShop(sqlite);
    expect(() => me.startSync({ onConflict: "merge" })).toThrow(/onConflict must be/);
  });
});
