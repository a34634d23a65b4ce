import { date } from "drizzle-orm/pg-core";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { http } from "../guest/existing.js";
import { insert, save } from "../server/changes.js";
import { postgres, sqlite } from "../support/dialects.js";
import { shopWith } from "./shop.js";

const d = sqlite;
const split = (text) => text.split(",");
const list = z.string().default("a,b").transform(split);

describe("a field that an insert leaves out", () => {
  it.each([
    ["before a transform", list],
    ["as a prefault", z.string().prefault("a,b").transform(split).readonly()],
    ["inside other wrappers", z.array(z.string()).default(["a", "b"]).nullable().optional()],
    ["under a fallback", z.array(z.string()).default(["a", "b"]).catch([])],
    ["in a union", z.union([z.number(), z.lazy(() => list)])],
    [
      "from a transform",
      z
        .string()
        .optional()
        .transform((text) => text ?? "a,b")
        .transform(split),
    ],
    ["after a preprocess", z.preprocess((value) => value, list)],
  ])("gets its schema's default %s", async (_, schema) => {
    const { app, ana, stored } = await shopWith(d, d.json().notNull(), { schema }, []);
    ana.products.add({ id: 2 });
    await ana.submit();
    await save(app.plain(), insert("products", { id: 3 }));
    expect(await stored()).toEqual([[], ["a", "b"], ["a", "b"]]);
  });

  it.each([
    ["nothing", (amount) => amount],
    ["null", (amount) => amount ?? null],
    ["no number", (amount) => amount * 100],
    ["an error", (amount) => amount.valueOf()],
  ])("gets its column's default if a transform makes %s of it", async (_, transform) => {
    const schema = z.number().optional().transform(transform);
    const { ana, stored } = await shopWith(d, d.integer().default(7), { schema }, 1);
    ana.products.add({ id: 2 });
    await ana.submit();
    expect(await stored()).toEqual([1, 7]);
  });

  it("is not cleared when the new row is written over another", async () => {
    const { app, stored } = await shopWith(d, "json", { schema: list }, ["c"]);
    const ben = await app.client();
    ben.products.add({ id: 1, name: "jam" });
    await ben.submit({ onConflict: "ClientWins" });
    expect(await stored()).toEqual([["c"]]);
  });
});

describe("a column's default that a new row shows", () => {
  const schema = z.number().transform((amount) => amount * 100);
  const shop = () => shopWith(d, d.integer().default(500), { schema }, 1);

  it.each([
    ["open", () => {}],
    ["queued", (ana) => ana.enqueue()],
    ["saved", (ana) => ana.submit()],
  ])("is not converted when its form sets it back, and the row is %s", async (_, between) => {
    const { ana, stored } = await shop();
    const form = ana.products.add({ id: 2 });
    ana.products.update(form, { value: 6 });
    await between(ana);
    ana.products.update(form, { value: 500 });
    await ana.submit();
    expect(await stored()).toEqual([1, 500]);
  });

  it("is not converted when it is set back through the edited row", async () => {
    const { ana, stored } = await shop();
    ana.products.update(ana.products.update(ana.products.add({ id: 2 }), { value: 6 }), { value: 500 });
    await ana.submit();
    expect(await stored()).toEqual([1, 500]);
  });

  it("needs no way back through the schema", async () => {
    const reversed = z.string().transform((text) => [...text].reverse().join(""));
    const { ana, stored } = await shopWith(d, d.text().default("none"), { schema: reversed }, "a");
    const form = ana.products.add({ id: 2 });
    for (const value of ["some", "none"]) ana.products.update(form, { value });
    await ana.submit();
    expect(await stored()).toEqual(["a", "none"]);
  });

  it("is not converted in a row that takes a removed one's key", async () => {
    const { ana, row, stored } = await shop();
    ana.products.remove(row);
    await ana.enqueue();
    const form = ana.products.add({ id: 1 });
    for (const value of [6, 500]) ana.products.update(form, { value });
    await ana.submit();
    expect(await stored()).toEqual([500]);
  });

  it("is told from the same number, entered with the row", async () => {
    const { ana, stored } = await shop();
    ana.products.update(ana.products.add({ id: 2, value: 500 }), { name: "jam", value: 500 });
    await ana.submit();
    expect(await stored()).toEqual([1, 50_000]);
  });
});

it("stores the day that an HTTP body names in a date column, whatever its offset", async () => {
  const { app } = await shopWith(postgres, date({ mode: "date" }), {}, null);
  const days = [];
  for (const value of ["2024-03-07T00:00:00+01:00", "2024-03-08T23:30:00-05:00", "2024-03-09"]) {
    const headers = { "if-match": (await http(app, "GET", "/products/1")).etag };
    days.push((await http(app, "PATCH", "/products/1", { headers, body: JSON.stringify({ value }) })).body.value);
  }
  expect(days).toEqual(["07", "08", "09"].map((day) => `2024-03-${day}T00:00:00.000Z`));
});
