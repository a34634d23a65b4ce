import { discardChangeset, memoryStorage } from "ifmatch/client";
import { expect, it } from "vitest";
import { sqlite } from "../support/dialects.js";
import { queue, startShop } from "./shop.js";

/** A tab that the browser has frozen reads nothing until `tab.woken` settles. */
const freezable = (storage, tab) =>
  new Proxy(storage, {
    get(target, name) {
      const member = target[name];
      if (typeof member !== "function") return member;
      if (name === "read") return (...args) => tab.woken.then(() => member.apply(target, args));
      if (name === "open" || name === "connect")
        return async (...args) => freezable(await member.apply(target, args), tab);
      return member.bind(target);
    },
  });

it("discardChangeset gives false for what another tab has saved, more writes ago than a storage remembers", async () => {
  const [app, storage, tab] = [await startShop(sqlite), memoryStorage(), { woken: Promise.resolve() }];
  const { shop: other, network } = await app.connect({ storage });
  const { shop } = await app.connect({ storage: freezable(storage, tab) });
  const id = await queue(other, 101, { name: "Saved" });
  const held = network.holdReply("submit");
  const sending = other.sync();
  await expect.poll(() => app.names()).toContain("Saved");
  await expect.poll(() => shop.pending[0]?.state).toBe("sent");

  // The other tab is told when the changeset has been marked as discarded.
  const marked = new Promise((resolve) => other.subscribe(resolve));
  const discarding = discardChangeset(shop, id);
  await marked;
  let wake = () => {};
  tab.woken = new Promise((resolve) => {
    wake = resolve;
  });
  held.release();
  await expect.poll(() => other.pending).toEqual([]);
  for (let write = 0; write < 210; write++) {
    other.items.update(other.items.get(102), { name: `Jam ${write}` });
    await other.flush();
  }
  wake();
  expect(await discarding).toBe(false);
  await sending;
});
