import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import {
  edit,
  inCents,
  migrationOf,
  newStorage,
  openShop,
  release,
  renameColumn,
  renaming,
  revised,
} from "./deploys.js";

/** `saved` is the first row after its queued edit, `{ name: "Nib", price: 2 }`. `refusal` is the cause without a revision. */
const casesFor = (d) => [
  { name: "adds a column", columns: () => ({ note: d.text() }), saved: { name: "Nib", price: 2, note: null } },
  {
    name: "renames a column",
    columns: () => ({ name: null, title: d.text().notNull() }),
    migration: renameColumn("name", "title"),
    upgrade: renaming("name", "title"),
    refusal: /"name"|items\.name/,
    saved: { title: "Nib", price: 2 },
  },
  {
    name: "drops a column",
    columns: () => ({ price: null }),
    upgrade: ({ values: { price: _, ...rest } }) => rest,
    refusal: /price/,
    saved: { name: "Nib" },
  },
  {
    name: "changes a column's type",
    columns: () => ({ price: d.integer() }),
    before: "update items set price = round(price * 100);",
    upgrade: ({ values }) => (values.price ? { ...values, price: Math.round(values.price * 100) } : values),
    refusal: /items\.price: Its type has changed from number\/fraction to number\/integer/,
    saved: { name: "Nib", price: 200 },
  },
  {
    name: "adds a NOT NULL",
    columns: () => ({ price: d.real().notNull() }),
    upgrade: ({ op, values }) => (op === "insert" ? { price: 0, ...values } : values),
    refusal: /items\.price/,
    saved: { name: "Nib", price: 2 },
  },
  {
    name: "renames the key",
    columns: () => ({ id: null, code: d.id() }),
    migration: renameColumn("id", "code"),
    upgrade: renaming("id", "code"),
    refusal: /"id"|code/,
    saved: { code: 1, name: "Nib", price: 2 },
  },
  {
    name: "renames the version",
    columns: () => ({ version: null, stamp: d.integer().notNull().default(0) }),
    migration: renameColumn("version", "stamp"),
    upgrade: renaming("version", "stamp"),
    refusal: /"version"|stamp/,
    saved: { name: "Nib", price: 2 },
  },
];

describe.each(dialects)("on $name, a migration", (d) => {
  const first = release(d);

  describe.each(casesFor(d))("that $name", ({ columns, before = "", migration, upgrade, refusal, saved }) => {
    /** One tab stays open, and one is loaded anew. Each has queued an edit of its own row, and a new row. */
    async function migrate(second) {
      const shop = await openShop(d, first);
      const storage = newStorage();
      const [open, closed] = [await shop.tab(first), await shop.tab(first, storage())];
      for (const [at, tab] of [open, closed].entries()) {
        await tab.sync();
        edit(tab, at + 1, { name: "Nib", price: 2 });
        tab.items.add({ name: "Pad" });
        await tab.enqueue();
      }
      await closed.close();
      await shop.deploy(second, before + (migration ?? (await migrationOf(d, first, second))));
      return { shop, tabs: [open, await shop.tab(second, storage())] };
    }

    it("lets old and new tabs save their edits as they were meant", async () => {
      const { shop, tabs } = await migrate(release(d, columns(), upgrade && revised(upgrade)));
      for (const tab of tabs) {
        // A migration that writes rows moves their versions.
        await tab.submit({ onConflict: "ClientWins" });
        await tab.sync();
        expect(tab.pending).toEqual([]);
      }
      const { code: _, ...values } = saved;
      const rows = await shop.rows();
      expect(rows).toMatchObject([saved, values, {}, {}]);
      expect(tabs.map(({ status }) => status.isOutdated)).toEqual([!!upgrade, false]);
      expect(tabs[1].items.list({ orderBy: { ["code" in saved ? "code" : "id"]: "asc" } })).toEqual(rows);
      expect(tabs[1].status.error).toBe(null);
      expect(tabs[0].items.list()).toHaveLength(3);
      expect(shop.server.errors).toEqual([]);
    });

    if (!refusal) return;
    it("refuses them with the cause and keeps them, without a revision", async () => {
      const { shop, tabs } = await migrate(release(d, columns()));
      const rows = await shop.rows();
      for (const tab of tabs) {
        expect((await failureOf(tab.submit())).message).toMatch(refusal);
        expect(tab.pending).toMatchObject([{ state: "parked" }]);
        expect(tab.items.list()).toContainEqual(expect.objectContaining({ name: "Nib", price: 2 }));
      }
      expect(await shop.rows()).toEqual(rows);
    });
  });

  describe("without a revision", () => {
    async function migrate(columns, migration) {
      const [shop, second] = [await openShop(d, first), release(d, columns)];
      const tab = await shop.tab(first);
      await tab.sync();
      const deploy = async () => shop.deploy(second, migration ?? (await migrationOf(d, first, second)));
      return { shop, tab, second, deploy };
    }

    it.each(["load", "pull"])("names a renamed field in the status of an older tab's %s", async (route) => {
      const { tab, deploy } = await migrate({ price: null, cost: d.real() }, renameColumn("price", "cost"));
      await deploy();
      await (route === "load" ? tab.items.load() : tab.sync());
      expect(tab.status.error).toMatchObject({ reason: "OUTDATED", issues: [{ set: "items", field: "price" }] });
    });

    it("fails an older tab's load of rows whose key it does not know", async () => {
      const { tab, deploy } = await migrate({ id: null, code: d.id() }, renameColumn("id", "code"));
      await deploy();
      expect((await failureOf(tab.items.load())).message).toMatch(/^items\.id: /);
      expect(tab.items.list()).toHaveLength(2);
    });

    it("disturbs no tab by an optional field, whichever host answers", async () => {
      const { shop, tab, second, deploy } = await migrate({ note: d.text() });
      const early = await shop.tab(second);
      await early.sync();
      await deploy();
      await tab.sync();
      for (const { status } of [tab, early]) expect(status).toMatchObject({ error: null, isOutdated: false });
    });

    it("saves a value whose type has changed once it is entered again", async () => {
      const { shop, tab, second, deploy } = await migrate({ price: d.integer() });
      const storage = newStorage();
      const old = await shop.tab(first, storage());
      await old.sync();
      edit(old, 2, { price: 7 });
      await old.close();
      await shop.sql("delete from items where id = 1");
      await deploy();
      const fresh = await shop.tab(second, storage());
      expect(await failureOf(fresh.submit())).toMatchObject({ code: "PRECONDITION_FAILED", reason: "OUTDATED" });
      edit(fresh, 2, { name: "Other" });
      expect((await failureOf(fresh.submit())).reason).toBe("OUTDATED");
      edit(fresh, 2, { price: 7 });
      await fresh.submit({ onConflict: "ClientWins" });
      expect(await shop.rows()).toMatchObject([{ name: "Other", price: 7 }]);
      await tab.sync();
      expect(tab.items.list()).toMatchObject([{ price: 7 }]);
    });
  });

  it("that fills a new column leaves Merge no overlap with itself", async () => {
    const shop = await openShop(d, first);
    const storage = newStorage();
    const old = await shop.tab(first, storage());
    await old.sync();
    edit(old, 1, { price: 2 });
    await old.enqueue();
    await old.close();
    const both = release(d, { cents: d.integer() });
    const second = release(d, { price: null, cents: d.integer() }, revised(inCents));
    const fill = "update items set cents = round(price * 100);";
    await shop.deploy(second, (await migrationOf(d, first, both)) + fill + (await migrationOf(d, both, second)));

    const fresh = await shop.tab(second, storage());
    const { conflicts } = await failureOf(fresh.submit());
    expect(conflicts).toMatchObject([{ original: { cents: 99 }, current: { cents: 200 }, fields: [], overlap: [] }]);
    await fresh.submit({ onConflict: "Merge" });
    expect(await shop.rows()).toMatchObject([{ cents: 200 }, { cents: 500 }]);
  });
});
