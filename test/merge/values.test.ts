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
    [null, ["a"], ["b"], undefined],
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
    [null, { a: 1 }, { b: 1 }, undefined],
  ])("from %j to %j, against %j, gives %j", (original, mine, theirs, expected) => {
    expect(mergeJson(original, mine, theirs)).toEqual(expected);
  });

  it("takes __proto__ for a key like any other", () => {
    const merged = mergeJson({}, JSON.parse('{"__proto__":{"a":1}}'), { b: 1 });
    expect(JSON.stringify(merged)).toBe('{"b":1,"__proto__":{"a":1}}');
  });
});
