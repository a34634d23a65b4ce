import { uuid } from "drizzle-orm/pg-core";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../support/app.js";
import { postgres, sqlite } from "../support/dialects.js";
import { issuesOf, shopWith } from "./shop.js";

const MERGE = { onConflict: "Merge" };
const escaped = (text) => text.replaceAll("&", "&amp;");

describe.each([
  ["a transform", z.string().transform(escaped)],
  ["an async transform", z.string().transform(async (text) => escaped(text))],
  ["an overwrite", z.string().overwrite(escaped)],
])("a text that merges, and that %s escapes", (_, schema) => {
  async function edit(theirs, mine) {
    const shop = await shopWith(sqlite, "text", { schema, merge: "text" }, "tea\n\njam");
    await shop.store({ value: theirs });
    shop.ana.products.update(shop.row, { value: mine });
    return shop;
  }

  it("is refused if the other side's words would be escaped again, until they are entered again", async () => {
    const { ana, stored } = await edit("tea &amp; milk\n\njam", "tea\n\njam & toast");
    expect(await issuesOf(ana.submit(MERGE))).toEqual([["value", expect.stringMatching(/"&amp;".*Enter it again/)]]);
    ana.products.update(ana.products.get(1), { value: "tea & milk\n\njam & toast" });
    await ana.submit();
    expect(await stored()).toEqual(["tea &amp; milk\n\njam &amp; toast"]);
  });

  it("is saved if a stored word has never been escaped", async () => {
    const { ana, stored } = await edit("R&D tea\n\njam", "tea\n\nmore jam");
    await ana.submit(MERGE);
    expect(await stored()).toEqual(["R&amp;D tea\n\nmore jam"]);
  });

  it("is saved if only the user's own words are escaped", async () => {
    const { ana, stored } = await edit("green tea\n\njam", "tea\n\njam & toast");
    await ana.submit(MERGE);
    expect(await stored()).toEqual(["green tea\n\njam &amp; toast"]);
  });
});

describe("an item that both sides add to a set, in two spellings", () => {
  const ID = "0a1b2c3d-0000-4000-8000-00000000abcd";
  const lowered = z.array(z.string().toLowerCase());

  describe.each([
    ["a schema", sqlite, () => "json", lowered, "b"],
    ["a uuid column", postgres, () => uuid().array(), undefined, ID],
  ])("that %s makes one", (_, d, column, schema, item) => {
    it("is stored once when the client merges", async () => {
      const { ana, row, store, stored } = await shopWith(d, column(), { schema, merge: "set" }, []);
      await store({ value: [item] });
      ana.products.update(row, { value: [item.toUpperCase()] });
      await ana.submit(MERGE);
      expect([await stored(), ana.products.get(1).value]).toEqual([[[item]], [item]]);
    });

    it("is stored once when the server merges", async () => {
      const { ana, row, store, stored } = await shopWith(d, column(), { schema, merge: "set" }, []);
      await store({ name: "jam" });
      ana.products.update(row, { value: [item.toUpperCase()] });
      await failureOf(ana.submit());
      await store({ value: [item] });
      await ana.submit(MERGE);
      expect([await stored(), ana.products.get(1).value]).toEqual([[[item]], [item]]);
    });
  });

  it("is told from one that the user has entered twice", async () => {
    const { ana, row, stored } = await shopWith(sqlite, "json", { schema: lowered, merge: "set" }, []);
    ana.products.update(row, { value: ["B", "B"] });
    await ana.submit();
    expect(await stored()).toEqual([["b", "b"]]);
  });
});
