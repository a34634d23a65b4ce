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
    ["after a preprocess", z.preprocess((value) => value, list)],
  ])("gets its schema's default %s", async (_, schema) => {
    const { app, ana, stored } = await shopWith(d, d.json().notNull(), { schema }, []);
    ana.products.add({ id: 2 });
    await ana.submit();
    await save(app.plain(), insert("products", { id: 3 }));
    expect(await stored()).toEqual([[], ["a", "b"], ["a", "b"]]);
  });

  it("is not cleared when the new row is written over another", async () => {
    const { app, stored } = await shopWith(d, "json", { schema: list }, ["c"]);
    const ben = await app.client();
    ben.products.add({ id: 1, name: "jam" });
    await ben.submit({ onConflict: "ClientWins" });
    expect(await stored()).toEqual([["c"]]);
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
