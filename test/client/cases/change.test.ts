import { describe, expect, it } from "vitest";
import { fold } from "../../../dist/client/ledger/fold.js";
import { fromText } from "../../../dist/client/model/records.js";
import { recordFromText, recordToText } from "../../../dist/client/state/records.js";
import { check, insert, remove, update } from "./fixtures.js";

const [ROW, OTHER, DRAFT, NEW_DRAFT] = [1, 2, -1, -2].map((version) => ({ id: 1, a: "a", b: "b", version }));
const [A, B] = [{ a: "x" }, { b: "y" }];
const replacing = { replacedRow: ROW };
const [FIRST, SECOND] = [{ name: "first" }, { name: "second" }];

describe("a stored change", () => {
  const address = ["change", "s", "notes", 1];
  const marks = { isGuarded: true, errors: [{ field: null, message: "No." }], conflict: { kind: "update-update" } };
  it.each([
    ["an insert", insert(DRAFT, A), { op: "insert", base: null, draft: DRAFT, values: A }],
    ["a replacement", insert(DRAFT, A, replacing), { op: "insert", base: ROW, draft: DRAFT, values: A }],
    ["an update", update(ROW, A, marks), { op: "update", base: ROW, values: A, ...marks }],
    ["an update that awaits its insert", update(null, A), { op: "update", base: null, values: A }],
    ["a check", check(ROW), { op: "check", base: ROW, values: {}, isGuarded: true }],
    ["a delete", remove(ROW), { op: "delete", base: ROW, values: {} }],
  ])("has format 1 for %s, and reads back the same", (_, change, stored) => {
    const text = recordToText(address, change);
    expect(fromText(text)).toStrictEqual({ slot: "s", set: "notes", id: 1, order: 1, actions: [], ...stored });
    expect(recordFromText(address, text)).toStrictEqual(change);
  });
});

describe("folding", () => {
  it.each([
    ["a delete and an insert", remove(ROW), insert(DRAFT, A), insert(DRAFT, A, replacing)],
    ["an update and an insert", update(ROW, B), insert(DRAFT, A), insert(DRAFT, A, replacing)],
    ["two inserts", insert(DRAFT, A, replacing), insert(NEW_DRAFT, B), insert(NEW_DRAFT, B, replacing)],
    ["an insert and a delete", insert(DRAFT, A), remove(DRAFT), undefined],
    ["a replacement and a delete", insert(DRAFT, A, replacing), remove(DRAFT), remove(ROW)],
    ["an update and a delete", update(ROW, A), remove(OTHER), remove(OTHER)],
    ["an insert and an update", insert(DRAFT, A), update(null, B), insert(DRAFT, { ...A, ...B })],
    ["two updates", update(ROW, A), update(OTHER, B), update(OTHER, { ...A, ...B })],
    ["an update and one that has no base", update(ROW, A), update(null, B), update(ROW, { ...A, ...B })],
    ["an update and its reverse", update(ROW, A), update(ROW, { a: "a" }), undefined],
    ["a guarded update and its reverse", update(ROW, A, { isGuarded: true }), update(ROW, { a: "a" }), check(ROW)],
    [
      "two actions",
      update(ROW, {}, { actions: [FIRST] }),
      update(ROW, {}, { actions: [SECOND] }),
      update(ROW, {}, { actions: [FIRST, SECOND] }),
    ],
  ])("makes one change of %s, in the later's changeset and the earlier's order", (_, earlier, later, expected) => {
    expect(fold(earlier, { ...later, slot: "later", order: 2 })).toEqual(expected && { ...expected, slot: "later" });
  });
});
