import { createHash } from "node:crypto";
import { memoryStorage, openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { http, versionedTable } from "../guest/existing.js";
import { column, save, update, VERSIONED, WRITABLE } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { issuesOf, shopWith } from "./shop.js";

const cents = z
  .number()
  .min(0)
  .max(100)
  .transform((amount) => Math.round(amount * 100));
const hundredfold = z.number().transform((amount) => amount * 100);
const hashed = z.string().transform((text) => createHash("sha256").update(text).digest("hex"));
const priced = z.object({ theme: z.string(), price: hundredfold });
const CLIENT_WINS = { onConflict: "ClientWins" };

describe.each(dialects)("a stored value that is put back, on $name", (d) => {
  const shop = (options) => shopWith(d, "integer", { schema: hundredfold }, 500, options);

  it("is not transformed again by ClientWins, though what the user enters is", async () => {
    const { ana, row, store, stored } = await shop();
    await store({ value: 700 });
    ana.products.update(row, { name: "jam" });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([500]);
    await store({ value: 700 });
    ana.products.update(ana.products.get(1), { value: 6 });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([600]);
  });

  it.each([false, true])("comes back as it was with its deleted row (soft: %s)", async (softDelete) => {
    const { app, ana, row, stored } = await shop({ softDelete });
    await app.sql(softDelete ? "update products set gone = true" : "delete from products");
    ana.products.update(row, { name: "jam" });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([500]);
  });

  it("is no edit in a whole row from a plain client, and `validate` is shown it as stored", async () => {
    const shown = [];
    const { app, row, stored } = await shop({ rules: { validate: ({ row }) => void shown.push(row.value) } });
    await save(app.plain(), update("products", row, { name: "jam", value: 500 }));
    expect([await stored(), shown]).toEqual([[500], [500]]);
  });

  it("stays in a JSON value whose other part is edited", async () => {
    const { ana, row, store, stored } = await shopWith(d, "json", { schema: priced }, { theme: "a", price: 500 });
    ana.products.update(row, { value: { ...row.value, theme: "b" } });
    await ana.submit();
    expect(await stored()).toEqual([{ theme: "b", price: 500 }]);
    await store({ value: { theme: "b", price: 700 } });
    ana.products.update(ana.products.get(1), { value: { theme: "c", price: 500 } });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([{ theme: "c", price: 500 }]);
  });
});

describe.each(dialects)("a stored part under a transform of its whole, on $name", (d) => {
  const [tea, jam] = [
    { theme: "tea", price: 500 },
    { theme: "jam", price: 6 },
  ];
  const both = [tea, { ...jam, price: 600 }];
  const byPrice = (items) => items.toSorted((a, b) => a.price - b.price);
  const withTotal = ({ items }) => ({ items, total: items.reduce((sum, { price }) => sum + price, 0) });
  const eachHundredfold = z.array(z.number()).transform((amounts) => amounts.map((amount) => amount * 100));

  it.each([
    ["sorts a list", z.array(priced).transform(byPrice), [tea], [jam, tea], both],
    ["comes before a list", z.preprocess((items) => items ?? [], z.array(priced)), [tea], [tea, jam], both],
    [
      "adds up a list",
      z.object({ items: z.array(priced) }).transform(withTotal),
      { items: [tea], total: 500 },
      { items: [tea, jam], total: 500 },
      { items: both, total: 1100 },
    ],
    ["is async", priced.transform(async (all) => all), tea, { ...tea, theme: "b" }, { ...tea, theme: "b" }],
    [
      "only tidies",
      z.array(z.string()).transform((all) => all.map((each) => each.trim())),
      ["a "],
      ["a ", "b "],
      ["a", "b"],
    ],
  ])("is not converted again if that %s", async (_, schema, before, value, after) => {
    const { ana, row, stored } = await shopWith(d, "json", { schema }, before);
    ana.products.update(row, { value });
    await ana.submit();
    expect(await stored()).toEqual([after]);
  });

  it("is put back with its list", async () => {
    const { ana, row, store, stored } = await shopWith(d, "json", { schema: z.array(priced).transform(byPrice) }, both);
    await store({ value: [] });
    ana.products.update(row, { name: "jam" });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([both]);
  });

  it("is put back with a list that the transform still has to sort", async () => {
    const schema = z.array(priced).transform(byPrice);
    const { ana, row, store, stored } = await shopWith(d, "json", { schema }, both.toReversed());
    await store({ value: [] });
    ana.products.update(row, { name: "jam" });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([both]);
  });

  it("is refused by any route if that converts the items of a list, until all are entered again", async () => {
    const { app, ana, row, store, stored } = await shopWith(d, "json", { schema: eachHundredfold }, [100, 200]);
    const refused = [["value", expect.stringMatching(/Enter it again/)]];
    const value = [100, 200, 3];
    expect(await issuesOf(save(app.plain(), update("products", row, { value })))).toEqual(refused);
    ana.products.update(row, { value });
    expect(await issuesOf(ana.submit())).toEqual(refused);
    await store({ value: [] });
    expect(await issuesOf(ana.submit(CLIENT_WINS))).toEqual(refused);
    ana.products.update(ana.products.get(1), { value: [1, 2, 3] });
    await ana.submit();
    expect(await stored()).toEqual([[100, 200, 300]]);
  });

  it("is refused at any depth if that converts it, and the row no longer has it", async () => {
    const schema = z
      .object({ a: z.looseObject({ price: z.number() }) })
      .transform(({ a }) => ({ a: { ...a, price: a.price * 100 } }));
    const { ana, row, store } = await shopWith(d, "json", { schema }, { a: tea });
    await store({ value: { a: { ...tea, price: 700 } } });
    ana.products.update(row, { value: { a: { ...tea, theme: "b" } } });
    expect(await issuesOf(ana.submit(CLIENT_WINS))).toEqual([["value", expect.stringMatching(/^a\.price: /)]]);
  });
});

describe("a stored value that is put back", () => {
  const d = sqlite;
  const shop = (options) => shopWith(d, "integer", { schema: hundredfold }, 500, options);
  const base64 = { decode: btoa, encode: atob };

  it.each([
    ["a bound on the input", "integer", cents, 1999, 700],
    ["an offset", "real", z.number().transform((celsius) => celsius * 1.8 + 32), 98.6, 50],
    ["a division", "real", z.number().transform((percent) => percent / 100), 0.07, 0.5],
    ["digits", "integer", z.string().transform((text) => Math.round(Number(text) * 100)), 1250, 700],
    ["a prefix and a suffix", "text", z.string().transform((text) => `<${text}>`), "<a>", "<b>"],
    ["a list", "json", z.string().transform((text) => text.split(",")), ["a", "b"], ["c"]],
    ["items", "json", z.array(hundredfold), [100, 200], [300]],
    ["a codec", "text", z.codec(z.string(), z.string(), base64), "dGVh", "amFt"],
    ["an overwrite", "integer", z.number().overwrite((amount) => amount * 2), 10, 14],
    ["a text's overwrite", "text", z.string().overwrite((text) => `#${text}`), "#a", "#b"],
    ["an async transform", "integer", z.number().transform(async (amount) => amount * 100), 500, 700],
  ])("gets past a schema with %s", async (_, column, schema, mine, theirs) => {
    const { ana, row, store, stored } = await shopWith(d, column, { schema }, mine);
    await store({ value: theirs });
    ana.products.update(row, { name: "jam" });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([mine]);
  });

  it.each([
    ["could not have given it", "integer", cents, -500, 700],
    ["cannot be reversed", "text", hashed, hashed.parse("a"), hashed.parse("b")],
    ["would escape it again", "text", z.string().overwrite((text) => text.replaceAll("&", "&amp;")), "a&amp;b", "c"],
    ["would put its fallback there", "integer", z.number().min(1).catch(1), 0, 7],
  ])("is refused on its field if the schema %s", async (_, column, schema, mine, theirs) => {
    const { ana, row, store, stored } = await shopWith(d, column, { schema }, mine);
    await store({ value: theirs });
    ana.products.update(row, { name: "jam" });
    expect(await issuesOf(ana.submit(CLIENT_WINS))).toContainEqual(["value", expect.stringMatching(/Enter it again/)]);
    expect(await stored()).toEqual([theirs]);
    ana.products.update(ana.products.get(1), { value: theirs });
    await ana.submit();
    expect(ana.products.get(1)).toMatchObject({ name: "jam", value: theirs });
  });

  it("needs no reversal where the store still has it", async () => {
    const secret = hashed.parse("a");
    const { app, ana, row, stored } = await shopWith(d, "text", { schema: hashed }, secret, { softDelete: true });
    await app.sql("update products set gone = true");
    ana.products.update(row, { name: "jam" });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([secret]);
  });

  it("is known as such after a restart", async () => {
    const storage = memoryStorage();
    const { app, ana, row, store, stored } = await shop({ client: { storage } });
    await store({ value: 700 });
    ana.products.update(row, { name: "jam" });
    (await failureOf(ana.submit())).conflicts[0].resolve("ClientWins");
    ana.products.update(ana.products.get(1), { name: "oil" });
    await ana.close();
    await (await app.client({ storage })).submit();
    expect(await stored()).toEqual([500]);
  });

  it("is known as such when a form sets it back behind a queued save, as a follower", async () => {
    const { ana, row, stored } = await shop();
    ana.products.update(row, { value: 6 });
    await ana.enqueue();
    ana.products.update(row, { value: 500 });
    await ana.submit();
    expect(await stored()).toEqual([500]);
  });

  it("is known as such when the user chooses the original in a merge", async () => {
    const { ana, row, store, stored } = await shop();
    await store({ value: 700 });
    ana.products.update(row, { value: 6 });
    await ana.submit({ onConflict: ({ original }) => ({ resolution: "Merge", values: { value: original.value } }) });
    expect(await stored()).toEqual([500]);
  });

  it("is not made of a column's default when a new row is written over another", async () => {
    const { app, stored } = await shopWith(d, d.integer().default(500), { schema: hundredfold }, 700);
    const ben = await app.client();
    ben.products.add({ id: 1, name: "jam" });
    await ben.submit(CLIENT_WINS);
    expect(await stored()).toEqual([500]);
  });

  it.each([
    ["ClientWins", { name: "jam" }, () => "ClientWins", 500],
    ["an entered value", { value: 6 }, () => "ClientWins", 600],
    ["a sum", { value: 6 }, ({ merged }) => ({ resolution: "Merge", merged }), 800],
    [
      "a value of its own",
      { value: 6 },
      ({ store }) => ({ resolution: "Merge", merged: { value: store.value + 1 } }),
      701,
    ],
  ])("is not transformed again when the server's onConflict gives %s", async (_, patch, onConflict, expected) => {
    const options = { rules: { onConflict }, entity: { roundtripOriginal: true } };
    const { ana, row, store, stored } = await shopWith(
      d,
      "integer",
      { schema: hundredfold, merge: "sum" },
      500,
      options,
    );
    await store({ value: 700 });
    ana.products.update(row, patch);
    await ana.submit();
    expect(await stored()).toEqual([expected]);
  });

  it("is not added to an amount in another unit", async () => {
    const { app, ana, row, store, stored } = await shopWith(d, "integer", { schema: hundredfold, merge: "sum" }, 500);
    await store({ value: 700 });
    ana.products.update(row, { value: 6 });
    const { conflicts } = await failureOf(ana.submit({ onConflict: "Merge" }));
    expect([conflicts[0].overlap, await stored()]).toEqual([["value"], [700]]);
    expect(app.warnings).toContainEqual(expect.stringMatching(/Product\.value.*onConflict/));
  });

  it("is still added to where the schema only rounds", async () => {
    const marks = { schema: z.number().transform(Math.round), merge: "sum" };
    const { app, ana, row, store, stored } = await shopWith(d, "integer", marks, 500);
    await store({ value: 700 });
    ana.products.update(row, { value: 501 });
    await ana.submit({ onConflict: "Merge" });
    expect(await stored()).toEqual([701]);
    expect(app.warnings.join()).not.toMatch(/sum/);
  });

  it("stays in an edited item that has no id, when a new one before it looks a little like it", async () => {
    const schema = z.array(priced.extend({ qty: z.number() }));
    const [tea, jam] = [
      { theme: "tea", qty: 1, price: 500 },
      { theme: "jam", qty: 1, price: 7 },
    ];
    const { ana, row, stored } = await shopWith(d, "json", { schema }, [tea]);
    ana.products.update(row, { value: [jam, { ...tea, qty: 2 }] });
    await ana.submit();
    expect(await stored()).toEqual([
      [
        { ...jam, price: 700 },
        { ...tea, qty: 2 },
      ],
    ]);
  });

  it("stays in JSON that is merged", async () => {
    const marks = { schema: priced, merge: "json" };
    const { ana, row, store, stored } = await shopWith(d, "json", marks, { theme: "a", price: 500 });
    await store({ value: { theme: "a", price: 700 } });
    ana.products.update(row, { value: { ...row.value, theme: "b" } });
    await ana.submit({ onConflict: "Merge" });
    expect(await stored()).toEqual([{ theme: "b", price: 700 }]);
  });

  it("stays in merged JSON that a second conflict writes over a third value", async () => {
    const marks = { schema: priced, merge: "json" };
    const { ana, row, store, stored } = await shopWith(d, "json", marks, { theme: "a", price: 500 });
    await store({ value: { theme: "a", price: 700 } });
    ana.products.update(row, { value: { ...row.value, theme: "b" } });
    (await failureOf(ana.submit())).conflicts[0].resolve("Merge");
    await store({ value: { theme: "a", price: 900 } });
    await ana.submit(CLIENT_WINS);
    expect(await stored()).toEqual([{ theme: "b", price: 700 }]);
  });

  it("stays under a transform of the whole object, which still derives its other keys", async () => {
    const schema = z
      .object({ theme: z.string(), price: z.number() })
      .transform(({ theme, price }) => ({ theme, price: price * 100, size: theme.length }));
    const { ana, row, store, stored } = await shopWith(d, "json", { schema }, { theme: "a", price: 500, size: 1 });
    ana.products.update(row, { value: { ...row.value, theme: "bb" } });
    await ana.submit();
    expect(await stored()).toEqual([{ theme: "bb", price: 500, size: 2 }]);
    await store({ value: { theme: "bb", price: 700, size: 2 } });
    ana.products.update(ana.products.get(1), { value: { theme: "c", price: 500 } });
    expect(await issuesOf(ana.submit(CLIENT_WINS))).toEqual([["value", expect.stringMatching(/^price: /)]]);
  });

  it("is not undone past a save, where a part of it is converted", async () => {
    const { ana } = await shopWith(d, "json", { schema: priced }, { theme: "a", price: 500 });
    const editor = openEditor(ana);
    editor.products.update(editor.products.get(1), { value: { theme: "a", price: 6 } });
    await editor.submit();
    expect(editor.canUndo).toBe(false);
  });

  it("stays in an HTTP PUT that names no version", async () => {
    const entity = { lastWriteWins: true };
    const { app, stored } = await shopWith(d, "integer", { schema: cents }, 500, { entity });
    const body = JSON.stringify({ name: "jam", value: 500 });
    expect((await http(app, "PUT", "/products/1", { body, headers: { "if-match": "*" } })).status).toBe(200);
    expect(await stored()).toEqual([500]);
  });
});

it("puts a document's rows back as they were stored, under ClientWins", async () => {
  const d = sqlite;
  const orders = versionedTable(d, "orders", { note: d.text() });
  const lines = d.table("lines", { id: d.integer().primaryKey(), order: d.integer().notNull(), price: d.integer() });
  const service = defineService("app", {
    orders: defineEntity("Order", orders, VERSIONED),
    lines: defineEntity("Line", lines, { fields: { price: { schema: hundredfold } } }),
  })
    .associations({ orders: { lines: { many: "lines", by: ["order"], composition: true } } })
    .rules("orders", { allow: WRITABLE });
  const seed = "insert into orders (id) values (1); insert into lines values (1, 1, 100), (2, 1, 200), (3, 1, 300)";
  const app = await startApp(d, { orders, lines }, service, { seed });
  const ana = await app.client();
  await ana.orders.load({ include: ["lines"] });
  const editor = openEditor(ana);
  editor.lines.update(editor.lines.get(3), { price: 4 });
  await app.sql("update lines set price = 900 where id = 1; delete from lines where id > 1");
  await editor.submit(CLIENT_WINS);
  expect(await column(app, "select price from lines order by id")).toEqual([100, 200, 400]);
});
