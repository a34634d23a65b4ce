import { describe, expect, it } from "vitest";
import { site } from "./site.js";

// The functions that are handed to a tab run in its page.
const title = () => desk.tickets.get(1)?.title;
const isLive = () => desk.status.isLive && !!desk.status.syncedAt;
const retitle = async (title) => {
  desk.tickets.update(desk.tickets.get(1), { title });
  await desk.submit();
};
const enqueue = async (text) => {
  desk.events.add({ text });
  await desk.enqueue();
};
const events = (app) => expect.poll(() => app.column("select text from events order by text"));

describe("the Back button", () => {
  it.each([
    ["that say nothing of caching", {}],
    ["that ask to be cached", { "cache-control": "max-age=3600" }],
  ])("shows a save, and no false conflict, with replies %s", async (_, queryHeaders) => {
    const app = await site({ flags: ["--disable-features=BackForwardCache"], queryHeaders });
    const tab = await app.openTab("/?loaded");
    await tab.run(retitle, "Saved");
    await tab.visit(`${app.origin}/other`);
    await tab.back();
    expect([await tab.run(() => !!window.wasCached), await tab.run(title)]).toEqual([false, "Saved"]);
    await tab.run(retitle, "Saved again");
  });

  it("brings a syncing page back from the back-forward cache, and it catches up", async () => {
    const app = await site();
    const tab = await app.openTab("/?stored&synced");
    await tab.poll(isLive).toBe(true);
    await tab.visit(`${app.origin}/other?stored&synced`);
    await tab.poll(isLive).toBe(true);
    await tab.run(retitle, "From the other page");
    await tab.back();
    expect(await tab.run(() => window.wasCached)).toBe(true);
    await tab.poll(title).toBe("From the other page");
    await app.sql("update tickets set title = 'Live again'");
    await tab.poll(title).toBe("Live again");
  });
});

describe("HTTP/1.1's six connections", () => {
  it.each([
    ["with no storage", "/?synced"],
    ["on one storage", "/?synced&stored"],
  ])("are not used up by seven tabs %s, and the one that is shown is live", async (_, path) => {
    const app = await site();
    const tabs = [];
    for (let count = 0; count < 7; count++) {
      tabs.push(await app.openTab(path));
      await tabs.at(-1).poll(isLive).toBe(true);
    }
    await expect.poll(() => app.streams.size).toBe(1);
    await tabs[0].show();
    await app.sql("update tickets set title = 'News'");
    await tabs[0].poll(title).toBe("News");
    await tabs[0].poll(isLive).toBe(true);
    await expect.poll(() => app.streams.size).toBe(1);
  });

  it("are not used up by one tab that visits seven pages", async () => {
    const app = await site();
    const tab = await app.openTab("/");
    for (let count = 0; count < 7; count++) {
      await tab.visit(`${app.origin}/${count}?synced`);
      await tab.poll(isLive).toBe(true);
    }
    await expect.poll(() => app.streams.size).toBe(1);
  });
});

describe("a frozen tab", () => {
  it("hands on the lead, and catches up when it wakes", async () => {
    const app = await site();
    const other = await app.openTab("/?stored");
    const leader = await app.openTab("/?stored&synced");
    await leader.poll(isLive).toBe(true);
    // It is hidden, so it waits for the lead and does not take it.
    await other.run(() => desk.startSync());
    await leader.freeze();
    await other.run(enqueue, "While it was frozen");
    await events(app).toEqual(["While it was frozen"]);
    await leader.wake();
    await leader.poll(() => desk.events.list().map(({ text }) => text)).toEqual(["While it was frozen"]);
  });

  it("does not hold up a flush, and keeps the edit that it was writing", async () => {
    const app = await site();
    const frozen = await app.openTab("/?stored");
    const other = await app.openTab("/?stored");
    await frozen.run(() => {
      // Keeps its next transaction waiting on this page's callbacks, as any is for a moment.
      const { transaction } = IDBDatabase.prototype;
      IDBDatabase.prototype.transaction = function (...args) {
        IDBDatabase.prototype.transaction = transaction;
        const tx = transaction.apply(this, args);
        const busy = () => tx.objectStore("journal").count().addEventListener("success", busy);
        tx.commit = () => {};
        busy();
        window.isWriting = true;
        return tx;
      };
      desk.events.add({ text: "Frozen" });
    });
    await frozen.poll(() => window.isWriting).toBe(true);
    await frozen.freeze();
    await other.run(enqueue, "Awake");
    await frozen.wake();
    await frozen.run(() => desk.submit().then(() => {}));
    await events(app).toEqual(["Awake", "Frozen"]);
  });
});

describe("two tabs", () => {
  it("keep the old one's queue when the site's data is cleared and the new one opens", async () => {
    const app = await site();
    const old = await app.openTab("/?stored");
    await old.run(enqueue, "Before");
    await old.command("Storage.clearDataForOrigin", { origin: app.origin, storageTypes: "indexeddb" });
    expect(await old.run(() => indexedDB.databases())).toEqual([]);
    const fresh = await app.openTab("/?stored");
    await fresh.run(enqueue, "After");
    await fresh.run(() => desk.startSync());
    await events(app).toEqual(["After", "Before"]);
    await old.poll(() => desk.hasChanges).toBe(false);
  });

  it("sync through the one that has signed in, though the other halted first", async () => {
    const app = await site();
    const old = await app.openTab("/?stored&synced&token=expired");
    await old.run(enqueue, "While signed out");
    await old.poll(() => desk.status.error?.code).toBe("UNAUTHORIZED");
    const fresh = await app.openTab("/?stored&synced");
    await events(app).toEqual(["While signed out"]);
    for (const tab of [fresh, old]) await tab.poll(() => desk.status).toMatchObject({ isLive: true, error: null });
  });
});
