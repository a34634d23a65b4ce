import { ne } from "drizzle-orm";
import { discardChangeset } from "ifmatch/client";
import { defineEntity, defineService, IfmatchError } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { needsRelease, releases } from "../formats/releases.js";
import { failureOf } from "../support/app.js";
import { sqlite as d } from "../support/dialects.js";
import { edit, inCents, newStorage, openShop, release, renameColumn, revised } from "./deploys.js";

// Edits of two revisions meet in one queue, or in one change.

const times100 = ({ values }) => (values.price ? { ...values, price: values.price * 100 } : values);
const unchanged = ({ values }) => values;

/** `update` deploys the second release, and opens the old tab's storage with it. */
async function start(first, second, migration) {
  const [shop, storage] = [await openShop(d, first), newStorage()];
  const old = await shop.tab(first, storage());
  await old.sync();
  const update = async () => {
    await old.close();
    await shop.deploy(second, migration);
    return shop.tab(second, storage());
  };
  return { shop, old, update };
}

async function park(shop, tab, statement) {
  await shop.sql(`create trigger closed before ${statement} on items begin select raise(abort, 'closed'); end`);
  await failureOf(tab.submit());
  await shop.sql("drop trigger closed");
}

/** A release whose items have these rules. */
function releaseWith(
  rules,
  upgrade,
  { defineService: service, defineEntity: entity } = { defineService, defineEntity },
) {
  const { items } = release(d).tables;
  const shop = service("shop", { items: entity("Item", items, { fields: { version: { timestamp: true } } }) }).rules(
    "items",
    { allow: ["insert", "update"], ...rules(items) },
  );
  return { tables: { items }, service: upgrade ? shop.revision(2, { upgrade }) : shop };
}

describe("an updated client", () => {
  const sums = { entity: { fields: { version: { timestamp: true }, price: { merge: "sum" } } } };

  it.each([
    ["older", 800],
    ["newer", 10],
  ])("discards an older sum, and a later, %s one keeps its unit", async (later, price) => {
    const { shop, old, update } = await start(release(d, {}, sums), release(d, {}, revised(times100, sums)));
    edit(old, 2, { price: 7 });
    const { id } = await old.enqueue();
    if (later === "older") edit(old, 2, { price: 10 });
    await old.flush();
    const fresh = await update();
    if (later === "newer") edit(fresh, 2, { price: 10 });
    await fresh.enqueue();
    expect(await discardChangeset(fresh, id)).toBe(true);
    await fresh.submit();
    expect((await shop.rows())[1].price).toBe(price);
  });

  it.each(["enqueue", "flush"])("saves the figure that is typed again over an older edit (%s)", async (keep) => {
    const { shop, old, update } = await start(release(d), release(d, {}, revised(times100)));
    edit(old, 2, { price: 7 });
    await old[keep]();
    const fresh = await update();
    edit(fresh, 2, { price: 7 });
    await fresh.submit();
    expect((await shop.rows())[1].price).toBe(7);
  });

  it("keeps an older edit's unit when a copy of its row is written back", async () => {
    const { shop, old, update } = await start(release(d), release(d, {}, revised(times100)));
    edit(old, 2, { price: 7 });
    await old.enqueue();
    const fresh = await update();
    edit(fresh, 2, { ...fresh.items.get(2), name: "Dye" });
    await fresh.submit();
    expect((await shop.rows())[1]).toMatchObject({ name: "Dye", price: 700 });
  });

  it("corrects a parked older edit, and wins over what upgrade makes of the rest", async () => {
    const upgrade = ({ values }) => (values.price === 0 ? { ...values, name: "Freebie" } : values);
    const { shop, old, update } = await start(release(d), release(d, {}, revised(upgrade)));
    edit(old, 1, { name: "Nib", price: 0 });
    await park(shop, old, "update");
    const fresh = await update();
    edit(fresh, 1, { name: "Typed last" });
    await fresh.submit();
    expect((await shop.rows())[0].name).toBe("Typed last");
  });

  it("corrects a parked older draft, which still gets its new NOT NULL", async () => {
    const upgrade = ({ op, values }) => (op === "insert" ? { unit: "each", ...values } : values);
    const second = release(d, { unit: d.text().notNull() }, revised(upgrade));
    const migration = "alter table items add column unit text not null default ''";
    const { shop, old, update } = await start(release(d), second, migration);
    const { id } = old.items.add({ name: "Pad", price: 2 });
    await park(shop, old, "insert");
    const fresh = await update();
    edit(fresh, id, { name: "Pads" });
    await fresh.submit();
    expect((await shop.rows())[2]).toMatchObject({ name: "Pads", unit: "each" });
  });

  it("sends a renamed foreign key to a new row that was queued before it", async () => {
    const withNotes = (field) => {
      const { items } = release(d).tables;
      const notes = d.table("notes", { id: d.id(), [field]: d.integer("item_id").references(() => items.id) });
      const service = defineService("shop", {
        items: defineEntity("Item", items, { fields: { version: { timestamp: true } } }),
        notes: defineEntity("Note", notes, { concurrencyCheck: true }),
      });
      const rules = { allow: ["insert"] };
      return { tables: { items, notes }, service: service.rules("items", rules).rules("notes", rules).sync() };
    };
    const upgrade = ({ values: { itemId, ...rest } }) => ({ ...rest, productId: itemId });
    const second = { service: withNotes("productId").service.revision(2, { upgrade }) };
    const { shop, old, update } = await start(withNotes("itemId"), second);
    const pad = old.items.add({ name: "Pad" });
    await old.enqueue();
    old.notes.add({ itemId: pad.id });
    await old.enqueue();
    await (await update()).sync();
    expect(await shop.sql("select item_id from notes")).toEqual([{ item_id: 3 }]);
  });

  it.each(["ifmatch", "revision"])("of another %s retries a lost reply under a new scope, once", async (what) => {
    const library = what === "ifmatch" ? releases[1] : undefined;
    if (library) await needsRelease(library);
    let hidden = "One";
    const scoped = (items) => ({ scope: () => ne(items.name, hidden) });
    const [shop, storage] = [await openShop(d, releaseWith(scoped)), newStorage()];
    const first = releaseWith(scoped, undefined, library);
    const old = await shop.tab(first, storage(library?.sqliteStorage), library?.clientFactory);
    await old.items.load();
    old.items.add({ name: "Pad" });
    edit(old, 1, { price: 2 });
    old.network.dropReply("submit");
    await failureOf(old.submit());
    await old.close();
    hidden = "Another";
    const second = releaseWith(scoped, library ? undefined : unchanged);
    await shop.deploy(second);
    await (await shop.tab(second, storage())).submit();
    expect(await shop.rows()).toMatchObject([{ price: 2 }, {}, { name: "Pad" }]);
  });

  it("leaves a refusal parked, though its message looks like a stored name", async () => {
    let refusals = 0;
    const validate = ({ row }) => {
      refusals++;
      throw new IfmatchError("BAD_REQUEST", `${row.name} is blocked.`);
    };
    const second = releaseWith(() => ({ validate }), unchanged);
    const synced = { ...second, service: second.service.sync() };
    const tab = await (await openShop(d, synced)).tab(synced);
    await tab.items.load();
    edit(tab, 1, { name: "li@163.com" });
    await failureOf(tab.submit());
    await tab.sync();
    expect(refusals).toBe(1);
  });
});

it("an outdated client says why it cannot add a copy of a newer row", async () => {
  const { shop, old } = await start(release(d));
  await shop.deploy(release(d, {}, revised(times100)));
  await old.sync();
  const { id: _id, version: _version, ...copy } = old.items.get(2);
  expect(() => old.items.add(copy)).toThrow("from a row of revision 2");
});

describe.each(releases)("a newer tab's edit survives a tab of ifmatch $name", (library) => {
  async function openBoth() {
    await needsRelease(library);
    const second = release(d, { price: null, cents: d.real() }, revised(inCents));
    const [shop, storage] = [await openShop(d, release(d)), newStorage()];
    await shop.deploy(second, renameColumn("price", "cents"));
    const old = await shop.tab(release(d, {}, { library }), storage(library.sqliteStorage), library.clientFactory);
    const fresh = await shop.tab(second, storage());
    await fresh.sync();
    edit(fresh, 1, { cents: 300 });
    return { shop, old, fresh };
  }

  it("that merges its conflict", async () => {
    const { shop, old, fresh } = await openBoth();
    await shop.sql("update items set name = 'Nib' where id = 1");
    await failureOf(fresh.submit());
    old.startSync({ live: false, onConflict: "Merge" });
    await old.sync();
    await old.submit({ onConflict: "Merge" }).catch(() => {});
    await old.close();
    await fresh.sync();
    await fresh.submit({ onConflict: "Merge" });
    expect((await shop.rows())[0]).toMatchObject({ name: "Nib", cents: 300 });
  });

  it("that parks it, and edits its row", async () => {
    const { shop, old, fresh } = await openBoth();
    await fresh.enqueue();
    await old.sync();
    edit(old, 1, { name: "Nib" });
    await old.submit().catch(() => {});
    await fresh.sync();
    expect((await shop.rows())[0]).toMatchObject({ name: "Nib", cents: 300 });
  });
});
