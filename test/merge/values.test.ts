import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mergeJson, mergeSet, mergeSum } from "../../dist/protocol/internal.js";

const SEEDED = { seed: 15, numRuns: 500 };

describe("a sum", () => {
  it.each([
    [10, 9, 7, 6],
    [10, 9, 9, 8],
    [0, 0.1, 0.2, 0.3],
    [1e-7, 3e-7, 1e21, 1e21],
    [2n ** 62n, 2n ** 62n + 1n, 2n ** 62n + 1n, 2n ** 62n + 2n],
    ["10.50", "10.4", "0.05", "-0.05"],
    ["90071992547409930.01", "90071992547409930.02", "90071992547409931.00", "90071992547409931.01"],
    ["1", "1e2", "+.5", "99.5"],
    [0, 2, Number.MAX_SAFE_INTEGER, undefined],
    [0, Number.MAX_VALUE, Number.MAX_VALUE, undefined],
    [null, 1, 1, undefined],
    [1, null, 2, undefined],
    [1, 2, null, undefined],
    ["1", "NaN", "2", undefined],
    ["1", "", "2", undefined],
    ["1", "1e999999999", "2", undefined],
    [1n, 1.5, 2n, undefined],
  ])("from %s to %s, against %s, gives %s", (original, mine, theirs, expected) => {
    expect(mergeSum(original, mine, theirs)).toBe(expected);
  });

  it("counts cents as integers would", () => {
    const cents = fc.integer();
    const holds = (a, b, c) => mergeSum(a / 100, b / 100, c / 100) === (c + b - a) / 100;
    fc.assert(fc.property(cents, cents, cents, holds), SEEDED);
  });
});

describe("a set", () => {
  it.each([
    [
      ["a", "b"],
      ["b", "c"],
      ["d", "a", "b"],
      ["d", "b", "c"],
    ],
    [[], ["a"], ["a", "b"], ["a", "b"]],
    [[1], [1, "1"], [], ["1"]],
    [[{ a: 1, b: 2 }], [], [{ b: 2, a: 1 }, 3], [3]],
    [["a"], null, ["b"], undefined],
    [null, ["a"], ["b"], ["b", "a"]],
    [null, [], ["b"], ["b"]],
    [["a"], { a: 1 }, ["b"], undefined],
  ])("from %j to %j, against %j, gives %j", (original, mine, theirs, expected) => {
    expect(mergeSet(original, mine, theirs)).toEqual(expected);
  });

  it("has each item once, as the side that changed it left it", () => {
    const items = fc.uniqueArray(fc.nat(8));
    const property = fc.property(items, items, items, (original, mine, theirs) => {
      const decides = (item) => (mine.includes(item) === original.includes(item) ? theirs : mine);
      const expected = [0, 1, 2, 3, 4, 5, 6, 7, 8].filter((item) => decides(item).includes(item));
      expect(mergeSet(original, mine, theirs).toSorted()).toEqual(expected);
    });
    fc.assert(property, SEEDED);
  });
});

describe("a set of records", () => {
  const [milk, eggs, tea] = ["milk", "eggs", "tea"].map((name) => ({ name, qty: 1 }));
  const seat = (userId, teamId, role = "member") => ({ userId, teamId, role });
  const bothWays = (original, mine, theirs) => [mergeSet(original, mine, theirs), mergeSet(original, theirs, mine)];

  it.each(["id", "_id", "uuid"])("keeps both edits of the item with one %s", (key) => {
    const [item, other] = [
      { [key]: 1, ...milk, size: { w: 1, h: 1 } },
      { [key]: 2, ...eggs },
    ];
    const mine = [{ ...item, qty: 2, size: { w: 2, h: 1 } }, other];
    const theirs = [{ ...item, name: "oat milk", size: { w: 1, h: 2 } }, other];
    const expected = [{ ...item, name: "oat milk", qty: 2, size: { w: 2, h: 2 } }, other];
    expect(bothWays([item, other], mine, theirs)).toEqual([expected, expected]);
  });

  it.each([
    ["one part of an item", [{ id: 1, qty: 1 }], [{ id: 1, qty: 2 }], [{ id: 1, qty: 3 }]],
    ["an edit of a removed item", [{ id: 1, qty: 1 }], [{ id: 1, qty: 2 }], []],
    ["two new items with one id", [], [{ id: 1, name: "milk" }], [{ id: 1, qty: 2 }]],
    ["two edits of an item with no id", [milk], [{ ...milk, qty: 2 }], [{ ...milk, name: "oat milk" }]],
    ["an edit of a removed item with no id", [milk, eggs], [{ ...milk, qty: 2 }, eggs], [eggs]],
    ["two edits of a pair", [["milk", 1]], [["milk", 2]], [["oat milk", 1]]],
    ["two new items with one code", null, [{ sku: "a", qty: 1 }], [{ sku: "a", qty: 2 }]],
    ["two new items with one key of the application's", [], [{ isbn: "a", qty: 1 }], [{ isbn: "a", qty: 2 }]],
    ["two new items with one id, beside one with none", [milk], [milk, { id: 1, qty: 1 }], [milk, { id: 1, qty: 2 }]],
    ["two new items with one userID", [], [{ userID: 1, role: "a" }], [{ userID: 1, role: "b" }]],
    [
      "two new items with one key of two parts",
      [seat(1, 2), seat(2, 1)],
      [seat(1, 2), seat(2, 1), seat(1, 1, "lead")],
      [seat(1, 2), seat(2, 1), seat(1, 1, "guest")],
    ],
    ["two new items for one user", [], [{ userId: 1, role: "a" }], [{ userId: 1, role: "b" }]],
  ])("leaves it to the user: %s", (_, original, mine, theirs) => {
    expect(bothWays(original, mine, theirs)).toEqual([undefined, undefined]);
  });

  it.each([
    ["edits of two items", [milk, eggs], [{ ...milk, qty: 2 }, eggs], [milk, { ...eggs, qty: 2 }], 2],
    ["two new items", [milk], [milk, eggs], [milk, tea], 3],
    [
      "two new items of a user who has many",
      [seat(1, 1, "a")],
      [seat(1, 1, "a"), seat(1, 1, "b")],
      [seat(1, 1, "a"), seat(1, 1, "c")],
      3,
    ],
    ["a removal that both made", [milk, eggs, tea], [eggs, tea], [tea], 1],
    ["that, and a new item with an id", [{ id: 1 }], [{ id: 2 }], [], 1],
  ])("merges %s", (_, original, mine, theirs, count) => {
    expect(bothWays(original, mine, theirs).map((merged) => merged?.length)).toEqual([count, count]);
  });
});

describe("JSON", () => {
  it.each([
    [{ a: { b: 1, c: 1 } }, { a: { b: 2, c: 1 } }, { a: { b: 1 }, d: null }, { a: { b: 2 }, d: null }],
    [{}, { a: { b: 1 } }, { a: { c: 1 } }, { a: { b: 1, c: 1 } }],
    [
      { a: 1, b: 1 },
      { a: 2, b: 2 },
      { a: 2, b: 1 },
      { a: 2, b: 2 },
    ],
    [{}, { constructor: 1 }, { toString: 2 }, { constructor: 1, toString: 2 }],
    [{ a: 1 }, { a: 2 }, { a: 3 }, undefined],
    [{ a: [1] }, { a: [1, 2] }, { a: [0, 1] }, undefined],
    [{ a: { b: 1 } }, {}, { a: { b: 2 } }, undefined],
    [{ a: 1 }, null, { a: 2 }, undefined],
    [null, { a: 1 }, { b: 2 }, { a: 1, b: 2 }],
    [null, { a: 1 }, { a: 2 }, undefined],
    [null, [1], [2], undefined],
    [{ a: null }, { a: { b: 1 } }, { a: { c: 1 } }, { a: { b: 1, c: 1 } }],
    [{ by: { id: 1, paid: false } }, { by: { id: 2, paid: false } }, { by: { id: 1, paid: true } }, undefined],
    [
      { id: 1, a: 1, b: 1 },
      { id: 1, a: 2, b: 1 },
      { id: 1, a: 1, b: 2 },
      { id: 1, a: 2, b: 2 },
    ],
  ])("from %j to %j, against %j, gives %j", (original, mine, theirs, expected) => {
    expect(mergeJson(original, mine, theirs)).toEqual(expected);
  });

  it("takes __proto__ for a key like any other", () => {
    const merged = mergeJson({}, JSON.parse('{"__proto__":{"a":1}}'), { b: 1 });
    expect(JSON.stringify(merged)).toBe('{"b":1,"__proto__":{"a":1}}');
  });
});
