import { sql } from "drizzle-orm";
import { memoryStorage, openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { QUICKLY, queue, startShop } from "./shop.js";

const stopped = (shop) => expect.poll(() => shop.status.error?.message).toMatch(/^A save has failed/);

describe.each(dialects)("a save that the server fails on, on $name", (d) => {
  it("is tried again in the background, with what waits for it", async () => {
    const app = await startShop(d);
    const { shop } = await app.connect();
    app.fault.times = 2;
    await queue(shop, 101, { name: "Poison", stock: 11 });
    await queue(shop, 101, { stock: 12 });
    shop.startSync(QUICKLY);
    await expect.poll(() => shop.pending).toEqual([]);
    expect(await app.sql("select name, stock from items where id = 101")).toEqual([{ name: "Poison", stock: 12 }]);
    expect(shop.status.error).toBeNull();
  });

  it("is given up after five more tries, which the status says in every tab and after a reload", async () => {
    const app = await startShop(d);
    const storage = memoryStorage();
    const [{ shop }, { shop: other }] = [await app.connect({ storage }), await app.connect({ storage })];
    await queue(shop, 101, { name: "Poison" });
    const [{ sealedAt }] = shop.pending;
    for (const tab of [shop, other]) tab.startSync(QUICKLY);
    for (const tab of [shop, other]) await stopped(tab);
    expect(shop.status.error.code).toBe("INTERNAL_SERVER_ERROR");
    expect(shop.pending).toMatchObject([{ state: "parked", attempts: 6, sealedAt }]);

    await Promise.all([shop.close(), other.close()]);
    const { shop: reloaded, network } = await app.connect({ storage });
    reloaded.startSync(QUICKLY);
    await app.sql("update items set name = 'Honey' where id = 102");
    await expect.poll(() => reloaded.items.get(102).name).toBe("Honey");
    await stopped(reloaded);
    await queue(reloaded, 102, { name: "Salt" });
    await reloaded.sync();
    expect([network.messages("submit").length, reloaded.pending[0].attempts]).toEqual([1, 6]);
    reloaded.rejectChanges();
    expect(reloaded.status.error).toBeNull();
  });
});

describe("background sync", () => {
  it("tries an editor's save again, but never a refusal", async () => {
    const app = await startShop(sqlite);
    const { shop } = await app.connect();
    await queue(shop, 102, { name: "Refused" });
    const editor = openEditor(shop);
    await queue(editor, 101, { name: "Poison" });
    app.fault.times = 3;
    shop.startSync(QUICKLY);
    await expect.poll(app.names).toEqual(["Jam", "Poison"]);
    await expect.poll(() => shop.pending).toMatchObject([{ error: { code: "UNPROCESSABLE_CONTENT" } }]);
    expect(app.fault.times).toBe(-1);
    expect(shop.status.error).toBeNull();
  });

  it("does not let a submit pass for saved while a retry is on its way", async () => {
    const app = await startShop(sqlite);
    const { shop, network } = await app.connect();
    await queue(shop, 101, { name: "Poison" });
    await shop.sync();
    const retry = network.holdReply("submit");
    shop.startSync(QUICKLY);
    await retry.answered;
    const submitting = failureOf(shop.submit());
    retry.release();
    expect((await submitting).code).toBe("INTERNAL_SERVER_ERROR");
  });

  it.each([0, 1, 2])("goes on around a save that a proxy always fails, at place %i of a batch", async (place) => {
    const app = await startShop(sqlite);
    const { shop } = await app.connect();
    for (const name of ["A", "B"].toSpliced(place, 0, "Blocked")) {
      shop.items.add({ name });
      await shop.enqueue();
    }
    shop.startSync(QUICKLY);
    await app.sql("update items set name = 'Honey' where id = 102");
    await expect.poll(app.names).toEqual(["A", "B", "Honey", "Tea"]);
    await expect.poll(() => shop.items.get(102).name).toBe("Honey");
    await expect.poll(() => shop.status.error?.message).toMatch(/^A save has failed.*HTTP 504/);

    // Such a failure may pass, so it is never given up.
    app.proxy.status = 0;
    await expect.poll(() => [shop.pending, shop.status.error]).toEqual([[], null]);
    expect(await app.names()).toEqual(["A", "B", "Blocked", "Honey", "Tea"]);
  });

  it("goes on around a save for which the service is always unavailable", async () => {
    const app = await startShop(sqlite);
    const { shop } = await app.connect();
    app.fault.isPassing = true;
    await queue(shop, 101, { name: "Poison" });
    await queue(shop, 102, { name: "Honey" });
    shop.startSync(QUICKLY);
    await expect.poll(app.names).toEqual(["Honey", "Tea"]);
    app.fault.times = 0;
    await expect.poll(app.names).toEqual(["Honey", "Poison"]);
  });

  it("applies a save once whose reply a proxy always loses", async () => {
    const app = await startShop(sqlite);
    const lossy = async (url, init) => {
      const response = await fetch(url, init);
      return init.body?.includes("Slow") ? new Response("", { status: 504 }) : response;
    };
    const shop = await app.client({ fetch: lossy });
    const outcomes = [];
    shop.onSettled(({ outcome }) => outcomes.push(outcome));
    shop.items.add({ name: "Slow" });
    await shop.enqueue();
    shop.startSync(QUICKLY);
    await expect.poll(() => outcomes).toEqual(["saved"]);
    expect(await app.names()).toEqual(["Jam", "Slow", "Tea"]);
  });

  it("pulls, and parks nothing, while no save at all gets through", async () => {
    const app = await startShop(sqlite);
    let refused = 0;
    const readOnly = async (url, init) =>
      String(url).includes("submit") && ++refused ? new Response("", { status: 502 }) : fetch(url, init);
    const { shop } = await app.connect({ fetch: readOnly });
    await queue(shop, 101, { name: "Coffee" });
    shop.startSync(QUICKLY);
    await expect.poll(() => refused).toBeGreaterThan(6);
    await app.sql("update items set name = 'Honey' where id = 102");
    await expect.poll(() => shop.items.get(102).name).toBe("Honey");
    expect([shop.pending[0].state, shop.status.error.code]).toEqual(["sent", "NETWORK"]);
  });
});

it("pulls in sync() when a save has failed before, and then rejects", async () => {
  const app = await startShop(sqlite);
  const { shop } = await app.connect();
  await queue(shop, 101, { name: "Blocked" });
  await failureOf(shop.sync());
  await app.sql("update items set name = 'Honey' where id = 102");
  expect((await failureOf(shop.sync())).message).toMatch(/HTTP 504/);
  expect(shop.items.get(102).name).toBe("Honey");
});

it("names a statement timeout that one save always meets, and goes on saving and pulling", async () => {
  needsServer();
  const onUpdate = ({ defer }) => {
    defer(sql`set local statement_timeout = 50`);
    defer(sql`select pg_sleep(30)`);
  };
  const app = await startShop(postgres, { onUpdate });
  const { shop } = await app.connect();
  await queue(shop, 101, { name: "Slow" });
  shop.items.add({ name: "Salt" });
  await shop.enqueue();
  shop.startSync(QUICKLY);
  await app.sql("update items set name = 'Honey' where id = 102");
  await expect.poll(() => shop.status.error?.message).toMatch(/^A save has failed 6 times.*statement_timeout/);
  await expect.poll(() => shop.items.get(102).name).toBe("Honey");
  expect(await app.names()).toEqual(["Honey", "Salt", "Tea"]);
});
