import { describe, expect, it } from "vitest";
import { z } from "zod";
import { save, update } from "../server/changes.js";
import { sqlite } from "../support/dialects.js";
import { issuesOf, shopWith } from "./shop.js";

const ROUTES = {
  "a generated client": ({ ana, row }, value) => {
    ana.products.update(row, { value });
    return ana.submit();
  },
  "a plain client": ({ app, row }, value) => save(app.plain(), update("products", row, { value })),
};

const themed = z.object({ theme: z.string() });
const priced = themed.extend({ price: z.number() });
const inCents = (all) => ({ ...all, price: all.price * 100 });
const sized = (all) => ({ ...all, size: all.theme.length });
const later = (transform) => async (all) => transform(all);
const prefixed = z.record(
  z.string().transform((key) => `x-${key}`),
  z.number(),
);
const words = z.array(z.string()).catch([]);

describe.each(Object.entries(ROUTES))("the parts that an edit leaves alone, from %s", (_, send) => {
  async function saves(_, schema, before, value, after) {
    const shop = await shopWith(sqlite, "json", { schema }, before);
    await send(shop, value);
    expect(await shop.stored()).toEqual([after]);
  }

  async function refuses(_, schema, before, value, message) {
    const shop = await shopWith(sqlite, "json", { schema }, before);
    expect(await issuesOf(send(shop, value))).toContainEqual(["value", expect.stringMatching(message)]);
    expect(await shop.stored()).toEqual([before]);
  }

  describe("under a transform that cannot be tried on the stored value", () => {
    const [old, edited] = [
      { theme: 1, price: 500 },
      { theme: "b", price: 500 },
    ];
    const hundredfold = z.array(z.number().min(1)).transform((all) => all.map((each) => each * 100));
    const lines = z.array(themed).transform(later((all) => all));

    it.each([
      ["it converts one", priced.transform(inCents), old, edited, /^price: .*Enter it again/],
      ["it is async", priced.transform(later(inCents)), { ...old, theme: "a" }, edited, /^price: .*Enter it again/],
      ["it converts items", hundredfold, [0, 100], [100, 3], /Enter it again/],
      [
        "an unknown key is left out",
        themed.transform(sized),
        { theme: 1, beta: 1 },
        { theme: "b" },
        /^beta: .*Declare/,
      ],
      [
        "it is async, and one is left out",
        themed.transform(later(sized)),
        { theme: "a", beta: 1 },
        { theme: "b" },
        /^beta: /,
      ],
      ["an item's is left out", lines, [{ theme: "a", beta: 1 }], [{ theme: "a" }, { theme: "b" }], /Declare/],
    ])("refuse the save if %s", refuses);

    const bounded = themed.extend({ price: z.number().max(100) }).transform((all) => sized(inCents(all)));
    const optional = themed.extend({ note: z.string().optional() });
    const flagged = themed.transform(later(({ theme }) => ({ theme, isDark: theme === "dark" || undefined })));
    const reshaped = themed.transform(({ theme }) => ({ [theme]: true }));

    it.each([
      ["are entered again", priced.transform(inCents), old, { theme: "b", price: 5 }, edited],
      [
        "are derived",
        bounded,
        { theme: "a", price: 500, size: 1 },
        { theme: "bb", price: 6, size: 1 },
        { theme: "bb", price: 600, size: 2 },
      ],
      [
        "are derived later",
        themed.transform(later(sized)),
        { theme: "a", size: 1 },
        { theme: "bb", size: 1 },
        { theme: "bb", size: 2 },
      ],
      ["are no longer derived", flagged, { theme: "dark", isDark: true }, { theme: "b" }, { theme: "b" }],
      ["have another shape", reshaped, { a: true }, { theme: "b" }, { b: true }],
      [
        "are known, and removed",
        optional.transform(later((all) => all)),
        { theme: "a", note: "n" },
        { theme: "a" },
        { theme: "a" },
      ],
      ["go with their item", lines, [{ theme: "a", beta: 1 }, { theme: "b" }], [{ theme: "b" }], [{ theme: "b" }]],
    ])("do not stop the save if they %s", saves);

    it("do not stop the save if they are stamped anew each time", async () => {
      let clock = 1;
      const schema = themed.transform((all) => ({ ...all, at: ++clock }));
      await saves("", schema, { theme: 1, at: 1 }, { theme: "b", at: 1 }, { theme: "b", at: expect.any(Number) });
    });
  });

  describe("under a transform that converts one, and derives a key from it", () => {
    const order = z.object({ price: z.number(), qty: z.number() });
    const schema = order.transform(inCents).transform((all) => ({ ...all, total: all.price * all.qty }));
    const before = { price: 500, qty: 1, total: 500 };

    it("refuse the save", () => refuses("", schema, before, { ...before, qty: 2 }, /^total: .*Enter that part again/));

    it("can be entered again", () =>
      saves("", schema, before, { ...before, price: 5, qty: 2 }, { price: 500, qty: 2, total: 1000 }));
  });

  describe("in a record", () => {
    const lowered = z.record(
      z.string().transform((key) => key.toLowerCase()),
      z.number(),
    );
    const listed = z.enum(["a", "b"]);

    it.each([
      [
        "keep a key that is not listed",
        z.partialRecord(listed, z.number()),
        { a: 1, b: 1, c: 1 },
        { a: 2 },
        { a: 2, c: 1 },
      ],
      [
        "keep one beside all that are",
        z.record(listed, z.number()),
        { a: 1, b: 1, c: 1 },
        { a: 2, b: 1 },
        { a: 2, b: 1, c: 1 },
      ],
      ["let an invalid key be removed", z.record(z.string().min(2), z.number()), { a: 1 }, { bb: 1 }, { bb: 1 }],
      ["let a key be tidied", lowered, { A: 1 }, { A: 1, B: 2 }, { a: 1, b: 2 }],
    ])("%s", saves);
  });

  describe("under a fallback", () => {
    const message = /fallback.*Enter it again/;
    const theme = priced.catch({ theme: "plain", price: 0 });

    it.each([
      ["an old item is invalid", words, ["a", 1], ["a", 1, "b"], message],
      ["a new item is invalid", words, ["a"], ["a", 1], message],
      ["the list is in an object", z.object({ tags: words }), { tags: [1] }, { tags: [1, "b"] }, /^tags: .*fallback/],
      ["the list is then sorted", words.transform((all) => all.toSorted()), [1], [1, "b"], message],
      ["the list is prepared first", z.preprocess((all) => all ?? [], words), [1], [1, "b"], message],
      ["an old key is invalid", theme, { theme: "a", price: "5" }, { theme: "b", price: "5" }, message],
    ])("refuse the save if %s", refuses);

    it.each([
      ["the invalid item is removed", words, ["a", 1], ["a", "b"], ["a", "b"]],
      ["all of the value is entered", words, ["a"], [1], []],
      ["each item has its own", z.array(z.string().catch("?")), [1], [1, 2, "b"], [1, "?", "b"]],
    ])("do not stop the save if %s", saves);
  });
});

describe("a stored key of a record that converts its keys", () => {
  it("stays as it is, while a new one is converted", async () => {
    const shop = await shopWith(sqlite, "json", { schema: prefixed }, { "x-a": 1 });
    await ROUTES["a generated client"](shop, { "x-a": 2, b: 3 });
    expect(await shop.stored()).toEqual([{ "x-a": 2, "x-b": 3 }]);
  });

  it("is put back as it was", async () => {
    const { ana, row, store, stored } = await shopWith(sqlite, "json", { schema: prefixed }, { "x-a": 1 });
    await store({ value: {} });
    ana.products.update(row, { name: "jam" });
    await ana.submit({ onConflict: "ClientWins" });
    expect(await stored()).toEqual([{ "x-a": 1 }]);
  });

  it("is refused if it cannot be reversed", async () => {
    const schema = z.record(z.string().transform(btoa), z.number());
    const shop = await shopWith(sqlite, "json", { schema }, { dGVh: 1 });
    const saving = ROUTES["a generated client"](shop, { dGVh: 1, jam: 2 });
    expect(await issuesOf(saving)).toContainEqual(["value", expect.stringMatching(/^dGVh: .*Enter it again/)]);
  });

  it("is refused from a plain client", async () => {
    const shop = await shopWith(sqlite, "json", { schema: prefixed }, { "x-a": 1 });
    const saving = ROUTES["a plain client"](shop, { "x-a": 1, b: 3 });
    expect(await issuesOf(saving)).toEqual([["value", expect.stringMatching(/^x-a: .*Enter it again/)]]);
  });
});
