import { describe, expect, it } from "vitest";
import { z } from "zod";
import { http } from "../guest/existing.js";
import { save, update } from "../server/changes.js";
import { dialects, sqlite } from "../support/dialects.js";
import { issuesOf, shopWith } from "./shop.js";

const themed = z.object({ theme: z.string() });
const line = z.object({ id: z.number().optional(), item: z.string() });
const shape = z.discriminatedUnion("is", [
  z.object({ is: z.literal("dot"), x: z.number() }),
  z.object({ is: z.literal("box"), side: z.number() }),
]);

describe.each(dialects)("a stored key that the schema does not know, on $name", (d) => {
  it("is kept by every route, whether or not it is sent back", async () => {
    const { app, ana, row, stored } = await shopWith(d, "json", { schema: themed }, { theme: "a", beta: true });
    ana.products.update(row, { value: { ...row.value, theme: "b" } });
    await ana.submit();
    expect(await stored()).toEqual([{ theme: "b", beta: true }]);
    ana.products.update(ana.products.get(1), { value: { theme: "c" } });
    await ana.submit();
    expect(ana.products.get(1).value).toEqual({ theme: "c", beta: true });
    await save(app.plain(), update("products", ana.products.get(1), { value: { theme: "d" } }));
    const headers = { "if-match": (await http(app, "GET", "/products/1")).etag };
    await http(app, "PATCH", "/products/1", { headers, body: '{"value":{"theme":"e","beta":true}}' });
    expect(await stored()).toEqual([{ theme: "e", beta: true }]);
  });
});

describe("a stored key that the schema does not know", () => {
  async function edit(schema, before, value) {
    const { app, row, stored } = await shopWith(sqlite, "json", { schema }, before);
    return { saving: save(app.plain(), update("products", row, { value })), stored };
  }

  it.each([
    [
      "in a nested object",
      z.object({ a: themed.optional() }),
      { a: { theme: "a", beta: 1 } },
      { a: { theme: "b" } },
      { a: { theme: "b", beta: 1 } },
    ],
    [
      "in a record",
      z.record(z.string(), themed),
      { a: { theme: "a", beta: 1 }, b: { theme: "a", beta: 2 } },
      { a: { theme: "b" } },
      { a: { theme: "b", beta: 1 } },
    ],
    ["beside a value that the schema refuses", themed, { theme: 1, beta: 1 }, { theme: "b" }, { theme: "b", beta: 1 }],
    [
      "in items that move",
      z.array(line),
      [
        { item: "a", beta: 1 },
        { item: "b", beta: 2 },
        { item: "c", beta: 3 },
      ],
      [{ item: "c" }, { item: "a", beta: 1 }],
      [
        { item: "c", beta: 3 },
        { item: "a", beta: 1 },
      ],
    ],
    [
      "in an item with an id",
      z.array(line),
      [{ id: 1, item: "a", beta: 1 }],
      [
        { id: 2, item: "a" },
        { id: 1, item: "b" },
      ],
      [
        { id: 2, item: "a" },
        { id: 1, item: "b", beta: 1 },
      ],
    ],
    [
      "in an item that brings it back",
      z.array(line),
      [{ item: "a", beta: 1 }],
      [{ item: "new" }, { item: "b", beta: 1 }],
      [{ item: "new" }, { item: "b", beta: 1 }],
    ],
    ["in a tuple", z.tuple([themed]), [{ theme: "a", beta: 1 }], [{ theme: "b" }], [{ theme: "b", beta: 1 }]],
    [
      "in a union, where another option knows it",
      shape,
      { is: "dot", x: 1, side: 9 },
      { is: "dot", x: 2 },
      { is: "dot", x: 2, side: 9 },
    ],
    [
      "in a union, unlike the keys of the option that is left",
      shape,
      { is: "dot", x: 1, beta: 1 },
      { is: "box", x: 1, side: 2 },
      { is: "box", side: 2, beta: 1 },
    ],
    [
      "in a union, where only a later option knows it",
      z.union([themed, themed.extend({ beta: z.number() })]),
      { theme: "a", beta: 1 },
      { theme: "b", beta: 1 },
      { theme: "b", beta: 1 },
    ],
    [
      "in a strict object that leaves it out",
      themed.strict(),
      { theme: "a", beta: 1 },
      { theme: "b" },
      { theme: "b", beta: 1 },
    ],
    [
      "under a transform",
      z.object({ a: themed }).transform((all) => all),
      { a: { theme: "a", beta: 1 } },
      { a: { theme: "b" } },
      { a: { theme: "b", beta: 1 } },
    ],
    [
      "unlike a known key that is removed, or a new one",
      themed.extend({ size: z.number().optional() }),
      { theme: "a", size: 1, beta: 1 },
      { theme: "a", admin: true },
      { theme: "a", beta: 1 },
    ],
    [
      "like an untouched value that a fallback would replace",
      themed.extend({ size: z.number().catch(1) }),
      { theme: "a", size: "big" },
      { theme: "b", size: "big" },
      { theme: "b", size: "big" },
    ],
  ])("is kept %s", async (_, schema, before, value, after) => {
    const { saving, stored } = await edit(schema, before, value);
    await saving;
    expect(await stored()).toEqual([after]);
  });

  it.each([
    ["is given another value", themed, { theme: "a", beta: 1 }, { theme: "a", beta: 2 }, /^beta: /],
    [
      "is in an item that may have been edited or replaced",
      z.array(line),
      [{ item: "a", beta: 1 }],
      [{ item: "b" }],
      /^0\.beta: /,
    ],
    [
      "is in a list that a transform rearranges",
      z.array(line).transform((all) => all.toReversed()),
      [{ item: "a", beta: 1 }],
      [{ item: "a", beta: 1 }, { item: "b" }],
      /looseObject/,
    ],
    [
      "is in a list under an async transform",
      z.array(line).transform(async (all) => all),
      [{ item: "a", beta: 1 }],
      [{ item: "a", beta: 1 }, { item: "b" }],
      /looseObject/,
    ],
    [
      "is edited, and a union's earlier option drops it",
      z.union([themed, themed.extend({ beta: z.number() })]),
      { theme: "a", beta: 1 },
      { theme: "a", beta: 2 },
      /^beta: /,
    ],
  ])("makes the save fail if it %s", async (_, schema, before, value, message) => {
    const { saving, stored } = await edit(schema, before, value);
    expect(await issuesOf(saving)).toEqual([["value", expect.stringMatching(message)]]);
    expect(await stored()).toEqual([before]);
  });
});
