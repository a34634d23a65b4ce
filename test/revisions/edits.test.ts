import { eq } from "drizzle-orm";
import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf, serve } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { edit, inCents, newStorage, openShop, release, renameColumn, renaming, revised } from "./deploys.js";

// The column is renamed and its values are left, so that no version moves: a stored 5 is then 5 cents.
const RENAME = renameColumn("price", "cents");

async function start(d, upgrade = inCents, options = {}) {
  const first = release(d, {}, options);
  const second = release(d, { price: null, cents: d.real() }, revised(upgrade, options));
  const [shop, storage] = [await openShop(d, first), newStorage()];
  const old = await shop.tab(first, storage());
  await old.sync();
  const deploy = () => shop.deploy(second, RENAME);
  /** Deploys the second release, and loads its client in place of the old one. */
  const reload = async () => {
    await old.close();
    await deploy();
    return shop.tab(second, storage());
  };
  return { shop, old, first, second, storage, deploy, reload };
}

describe.each(dialects)("on $name, an older edit", (d) => {
  it("is upgraded, with all that is queued behind it", async () => {
    const { shop, old, deploy } = await start(d);
    const draft = old.items.add({ name: "Pad", price: 1 });
    await old.enqueue();
    old.items.update(draft, { price: 3 });
    edit(old, 1, { price: 2 });
    await old.enqueue();
    edit(old, 1, { price: 4 });
    old.items.remove(old.items.get(2));
    await deploy();
    await old.submit();
    expect(await shop.rows()).toMatchObject([{ cents: 400 }, { name: "Pad", cents: 300 }]);
    expect(old.status.isOutdated).toBe(true);
  });

  it("gets its receipt's answer, though nothing upgrades it", async () => {
    const { shop, old, reload } = await start(d, ({ reject }) => reject("No."));
    edit(old, 1, { name: "Nib", price: 2 });
    old.network.dropReply("submit");
    await failureOf(old.submit());
    const fresh = await reload();
    await fresh.submit();
    expect(await shop.rows()).toMatchObject([{ cents: 2 }, {}]);
    expect(fresh.items.get(1)).toEqual((await shop.rows())[0]);
  });
});

describe("an older edit", () => {
  const d = sqlite;

  it("is refused and kept where a revision has no upgrade, but a plain call is current", async () => {
    const { shop, old } = await start(d);
    await shop.deploy(release(d, {}, { more: (service) => service.revision(2).revision(3, { upgrade: inCents }) }));
    edit(old, 1, { price: 2 });
    old.items.remove(old.items.get(2));
    const error = await failureOf(old.submit());
    expect(error).toMatchObject({
      code: "PRECONDITION_FAILED",
      reason: "OUTDATED",
      issues: [{ change: 0 }, { change: 1 }],
    });
    expect(old.pending).toMatchObject([{ state: "parked" }]);
    await shop.server
      .plain()
      .submit.mutate({ changes: [{ set: "items", op: "insert", values: { name: "Pad", price: 3 } }] });
    expect(await shop.rows()).toMatchObject([{ price: 0.99 }, { price: 5 }, { price: 3 }]);
  });

  it("passes through each later revision in turn", async () => {
    const { shop, old } = await start(d);
    const step = ({ from, values }) => (values.name ? { ...values, name: `${values.name} ${from}` } : values);
    const more = (service) => service.revision(2, { upgrade: step }).revision(5, { upgrade: step });
    await shop.deploy(release(d, {}, { more }));
    edit(old, 1, { name: "Nib" });
    await old.submit();
    expect(await shop.rows()).toMatchObject([{ name: "Nib 1 2" }, {}]);
  });

  it.each([
    ["refuses it", ({ reject }) => reject("Prices are set centrally now."), "items: Prices are set centrally now."],
    ["leaves a field that is gone", ({ values }) => values, "items.price: This field is gone"],
    ["is async", async ({ values }) => values, "The server failed"],
  ])("is kept if its upgrade %s", async (_, upgrade, message) => {
    const { shop, old, reload } = await start(d, upgrade);
    edit(old, 1, { price: 2 });
    const fresh = await reload();
    await fresh.items.load();
    expect((await failureOf(fresh.submit())).message).toContain(message);
    expect(fresh.items.get(1).price).toBe(2);
    expect(await shop.rows()).toMatchObject([{ cents: 0.99 }, {}]);
  });

  it("is saved with the edits that a newer client has added to it offline", async () => {
    const { shop, old, reload, second, storage } = await start(d);
    edit(old, 1, { price: 2 });
    edit(old, 2, { name: "Dye", price: 6 });
    old.items.add({ name: "Pad", price: 1 });
    const fresh = await reload();
    expect(fresh.items.get(2).name).toBe("Dye");
    edit(fresh, 1, { name: "Nib" });
    edit(fresh, 2, { cents: 7 });
    fresh.items.update(fresh.items.list({ where: { name: "Pad" } })[0], { name: "Block" });
    await fresh.close();
    await (await shop.tab(second, storage())).submit();
    expect(await shop.rows()).toMatchObject([
      { name: "Nib", cents: 200 },
      { name: "Dye", cents: 7 },
      { name: "Block", cents: 100 },
    ]);
  });

  it("stays old when it is parked, and joined with a newer correction", async () => {
    const validate = ({ values }) => (values.name === "" ? { name: "Is empty." } : undefined);
    const { shop, old, reload } = await start(d, inCents, { more: (service) => service.rules("items", { validate }) });
    edit(old, 1, { name: "", price: 2 });
    await failureOf(old.submit());
    const fresh = await reload();
    edit(fresh, 1, { name: "Nib" });
    await fresh.submit();
    expect(await shop.rows()).toMatchObject([{ name: "Nib", cents: 200 }, {}]);
  });

  it("shows in the new shape in a kept editor once the server has answered, and old rows do not show", async () => {
    const { shop, old, reload } = await start(d);
    const before = openEditor(old, { keep: "form" });
    edit(before, 1, { price: 2 });
    before.items.add({ name: "Pad", price: 1 });
    const fresh = await reload();
    expect(fresh.items.list()).toEqual([]);
    const editor = openEditor(fresh, { keep: "form" });
    await fresh.sync();
    expect(editor.items.get(1)).toEqual({ id: 1, name: "Pen", cents: 200, version: expect.any(Number) });
    await editor.submit();
    expect(await shop.rows()).toMatchObject([{ cents: 200 }, {}, { cents: 100 }]);
  });

  it("has its actions upgraded", async () => {
    const cut = (field) => (service, items) =>
      service.action("items", "cut", z.number(), ({ tx, row, input, defer }) =>
        d.run(
          tx
            .update(items)
            .set({ [field]: row[field] - input })
            .where(eq(items.id, row.id)),
          defer,
        ),
      );
    const withAction = (field, each) => ({ ...each, service: cut(field)(each.service, each.tables.items) });
    const upgradeAction = ({ name, input }) => ({ name, input: input * 100 });
    const first = withAction("price", release(d));
    const second = withAction(
      "cents",
      release(d, { price: null, cents: d.real() }, revised(inCents, { upgradeAction })),
    );
    const [shop, storage] = [await openShop(d, first), newStorage()];
    const old = await shop.tab(first, storage());
    await old.sync();
    edit(old, 2, { price: 9 });
    old.items.actions.cut(old.items.get(2), 1);
    await old.close();
    await shop.deploy(second, RENAME);
    const fresh = await shop.tab(second, storage());
    await fresh.sync();
    fresh.items.actions.cut(fresh.items.get(2), 1);
    await fresh.submit();
    expect(await shop.rows()).toMatchObject([{}, { cents: 799 }]);
  });

  it("is judged by its upgraded originals where a set has no timestamp", async () => {
    const { shop, old, deploy } = await start(d, inCents, { entity: { concurrencyCheck: true } });
    edit(old, 1, { price: 2 });
    await old.enqueue();
    edit(old, 1, { price: 3 });
    await old.enqueue();
    edit(old, 2, { price: 6 });
    await deploy();
    await shop.sql("update items set cents = case id when 1 then 99 else 501 end");
    expect((await failureOf(old.submit())).conflicts).toMatchObject([{ key: { id: 2 }, overlap: ["price"] }]);
    expect(await shop.rows()).toMatchObject([{ cents: 300 }, { cents: 501 }]);
  });
});

describe("a conflict of an older edit", () => {
  const d = sqlite;

  it.each(["before", "after"])("that arose %s the deploy shows its overlap to a newer client", async (when) => {
    const { shop, old, reload } = await start(d);
    edit(old, 1, { name: "Nib", price: 2 });
    await shop.sql("update items set price = 3 where id = 1");
    await (when === "before" ? failureOf(old.submit()) : old.enqueue());
    const fresh = await reload();
    await fresh.sync();
    expect(fresh.conflicts).toMatchObject([{ overlap: ["cents"], current: { cents: 200 }, original: { cents: 99 } }]);
    fresh.conflicts[0].resolve("Merge", { cents: 250 });
    await fresh.submit();
    expect(await shop.rows()).toMatchObject([{ name: "Nib", cents: 250 }, {}]);
  });

  it.each(["update items set price = 3", "delete from items"])(
    "is won offline by a newer client after %s",
    async (write) => {
      const { shop, old, reload } = await start(d);
      edit(old, 1, { price: 2 });
      await shop.sql(`${write} where id = 1`);
      await failureOf(old.submit());
      const fresh = await reload();
      expect(() => fresh.conflicts[0].resolve("Merge")).toThrow();
      fresh.conflicts[0].resolve("ClientWins");
      await fresh.submit();
      expect(await shop.rows()).toMatchObject([{ name: "Pen", cents: 200 }, {}]);
    },
  );

  describe("over a field that has kept its name", () => {
    async function rescale(entity = { fields: { version: { timestamp: true }, price: { merge: "sum" } } }) {
      const upgrade = ({ values }) => (values.price ? { ...values, price: values.price * 100 } : values);
      const first = release(d, {}, { entity });
      const shop = await openShop(d, first);
      const old = await shop.tab(first);
      await old.sync();
      const deploy = () =>
        shop.deploy(release(d, {}, revised(upgrade, { entity })), "update items set price = price * 100");
      return { shop, old, deploy };
    }

    it("does not add an outdated client's dollars to cents", async () => {
      const { old, deploy } = await rescale();
      edit(old, 2, { price: 6 });
      await deploy();
      expect((await failureOf(old.submit())).conflicts).toMatchObject([{ overlap: ["price"], merged: {} }]);
    });

    it("does not mix the rows that two forms saw before and after the deploy", async () => {
      const { shop, old, deploy } = await rescale({ concurrencyCheck: true });
      const before = old.items.get(2);
      await deploy();
      await old.sync();
      const after = old.items.get(2);
      old.items.update(before, { name: "Dye" });
      await shop.sql("update items set price = 600 where id = 2");
      await old.sync();
      old.items.update(after, { name: "Paint" });
      await old.submit({ onConflict: "ClientWins" });
      expect(await shop.rows()).toMatchObject([{}, { name: "Paint", price: 500 }]);
    });

    it("does not upgrade what an outdated client has read from the newer server", async () => {
      const { shop, old, deploy } = await rescale();
      await deploy();
      await old.sync();
      edit(old, 2, { name: "Dye" });
      await shop.sql("update items set price = 600 where id = 2");
      await old.submit({ onConflict: "ClientWins" });
      expect(await shop.rows()).toMatchObject([{}, { name: "Dye", price: 500 }]);

      const editor = openEditor(old);
      edit(editor, 2, { price: 7 });
      await editor.submit();
      expect(editor.canUndo).toBe(false);
      expect(await shop.rows()).toMatchObject([{}, { price: 700 }]);
    });
  });
});

describe("tabs of two revisions on one storage", () => {
  it("each send the other's edits as they were made, and both hear that the server is newer", async () => {
    const { shop, old, second, storage, deploy } = await start(sqlite);
    await deploy();
    const fresh = await shop.tab(second, storage());
    await fresh.sync();
    await expect.poll(() => old.status.isOutdated).toBe(true);
    edit(fresh, 1, { cents: 300 });
    await fresh.enqueue();
    await old.sync();
    edit(old, 2, { price: 4 });
    await old.enqueue();
    await fresh.sync();
    expect(await shop.rows()).toMatchObject([{ cents: 300 }, { cents: 400 }]);
    expect(fresh.items.list()).toEqual(await shop.rows());
    expect(fresh.status.isOutdated).toBe(false);
  });
});

describe("a newer edit", () => {
  it("waits for a host of its revision, while an older one ahead of it goes", async () => {
    const d = sqlite;
    const { shop, old, storage } = await start(d);
    const second = release(d, {}, revised(undefined));
    edit(old, 1, { price: 2 });
    await old.enqueue();
    await old.close();
    const fresh = await shop.tab(second, storage());
    await fresh.items.load();
    edit(fresh, 2, { price: 3 });
    expect(await failureOf(fresh.submit())).toMatchObject({ code: "SERVICE_UNAVAILABLE", retryable: true });
    expect(fresh.pending).toMatchObject([{ state: "queued" }]);
    expect(await shop.rows()).toMatchObject([{ price: 2 }, { price: 5 }]);
    shop.routeTo(await serve(second.service, shop.store));
    await fresh.submit();
    expect(await shop.rows()).toMatchObject([{ price: 2 }, { price: 3 }]);
  });
});

describe.each(dialects)("on $name, a receipt from before a revision", (d) => {
  it.each(["outdated", "upgraded"])("gives an %s client its new row under a renamed key", async (kind) => {
    const first = release(d);
    const second = release(d, { id: null, code: d.id() }, revised(renaming("id", "code")));
    const [shop, storage] = [await openShop(d, first), newStorage()];
    const old = await shop.tab(first, storage());
    const draft = old.items.add({ name: "Pad", price: 1 });
    old.network.dropReply("submit");
    await failureOf(old.submit());
    old.items.update(draft, { price: 2 });
    await old.flush();
    await shop.deploy(second, renameColumn("id", "code"));
    await (kind === "outdated" ? old : await shop.tab(second, storage())).submit();
    expect(await shop.rows()).toMatchObject([{}, {}, { name: "Pad", price: 2 }]);
  });
});

describe("an older document", () => {
  const d = sqlite;
  function withParts(each, field) {
    const parts = d.table("parts", { id: d.id(), itemId: d.integer().notNull(), [field]: d.real() });
    const Item = defineEntity("Item", each.tables.items, { fields: { version: { timestamp: true } } });
    const service = defineService("shop", { items: Item, parts: defineEntity("Part", parts) })
      .associations({ items: { parts: { many: "parts", by: ["itemId"], composition: true } } })
      .rules("items", { allow: ["insert", "update", "delete"] })
      .sync();
    return { tables: { ...each.tables, parts }, service };
  }

  it.each(["outdated", "upgraded"])("is saved by an %s editor, and wins its conflict", async (kind) => {
    const first = withParts(release(d), "price");
    const second = withParts(release(d, { price: null, cents: d.real() }), "cents");
    second.service = second.service.revision(2, { upgrade: inCents });
    const [shop, storage] = [await openShop(d, first), newStorage()];
    await shop.sql('insert into parts (id, "itemId", price) values (1, 1, 1), (2, 1, 2)');
    const old = await shop.tab(first, storage());
    await old.sync();
    const before = openEditor(old, { keep: "form" });
    before.parts.update(before.parts.get(1), { price: 3 });
    before.parts.add({ itemId: 1, price: 4 });
    before.parts.add({ itemId: before.items.add({ name: "Pad" }).id, price: 5 });
    await (kind === "outdated" ? old.flush() : old.close());
    const rescale = "alter table parts rename price to cents; update parts set cents = cents * 100;";
    await shop.deploy(second, RENAME + rescale);

    await shop.sql("delete from parts where id = 1");
    const editor = kind === "outdated" ? before : openEditor(await shop.tab(second, storage()), { keep: "form" });
    await editor.submit({ onConflict: "ClientWins" });
    expect(await shop.sql('select "itemId", cents from parts order by cents')).toEqual([
      { itemId: 1, cents: 200 },
      { itemId: 1, cents: 300 },
      { itemId: 1, cents: 400 },
      { itemId: 3, cents: 500 },
    ]);
  });
});

describe("a revision", () => {
  it.each([
    [1, {}, "must be a whole number above"],
    [2.5, {}, "must be a whole number above"],
    [2, { upgrades() {} }, 'has no option "upgrades"'],
    [2, { upgrade: {} }, "must be a function"],
  ])("numbered %s with %o is refused", (number, options, message) => {
    expect(() => release(sqlite).service.revision(number, options)).toThrow(message);
  });
});
