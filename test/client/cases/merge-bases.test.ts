import { describe, expect, it } from "vitest";
import { mergeBases } from "../../../dist/client/bases/merge-bases.js";
import { baseOn } from "../../../dist/client/ledger/base.js";
import { check, newState, update } from "./fixtures.js";

const { sets } = newState();
const edit = (...fields) => ({ kind: "edit", fields });
const [REMOVE, DEPEND] = [{ kind: "remove" }, { kind: "depend" }];

describe("merging two bases", () => {
  it.each([
    ["the old one is the lesser", "notes", 1, 2, 2, 1],
    ["the seen one is the lesser", "notes", 2, 1, 3, 1],
    ["they have no order, and the cache has the old", "pages", "x", "y", "x", "y"],
    ["they have no order, and the cache has the seen", "pages", "x", "y", "y", "x"],
    ["they have no order, and the cache has neither", "pages", "x", "y", "z", "?"],
  ])("keeps a timestamp that conflicts when %s", (_, set, old, seen, cached, expected) => {
    const { row } = mergeBases(sets.get(set), {
      old: baseOn({ version: old }),
      seen: { version: seen },
      cached: { version: cached },
      changes: [update({}, { a: "mine" })],
      intent: edit("a"),
    });
    expect(row.version).toBe(expected);
  });

  const [setsA, setsB] = [update({}, { a: "mine" }), update({}, { b: "mine" })];
  it.each([
    ["no token, and is edited", "seen", "notes", "seen", setsB, edit("a")],
    ["no token, and is not edited", "old", "notes", "old", setsB, edit("b")],
    ["a token whose seen value is current", "old", "cards", "seen", setsB, edit("a")],
    ["a token that no change sets", "seen", "cards", "other", setsB, edit("b")],
    ["a token that is set again", "seen", "cards", "other", setsA, edit("a")],
    ["a token of a row that is removed", "seen", "cards", "other", setsA, REMOVE],
    ["a token that is depended on, whose old value is current", "seen", "cards", "old", setsA, DEPEND],
    ["a token that is depended on, and stale in both", "old", "cards", "other", setsA, DEPEND],
    ["a token that only a pending change sets", "old", "cards", "old", setsA, edit("b")],
    ["a whenChanged token that nothing depends on", "old", "tags", "old", setsB, edit("b")],
    ["a whenChanged token that the new edit depends on", "seen", "tags", "old", setsB, DEPEND],
    ["a whenChanged token that a pending check depends on", "seen", "tags", "old", check({}), edit("b")],
    ["this client's own pending value", "old", "cards", "old", update({}, { a: "seen" }), edit("a")],
  ])("gives a field that is %s the %s original", (_, expected, set, cached, pending, intent) => {
    const given = { old: baseOn({ a: "old" }), seen: { a: "seen" }, cached: { a: cached }, changes: [pending], intent };
    expect(mergeBases(sets.get(set), given).row.a).toBe(expected);
  });

  it("still knows its own value after a later edit has replaced it", () => {
    const merge = (old, pending) =>
      mergeBases(sets.get("cards"), {
        old,
        seen: { a: "first" },
        changes: [update({}, { a: pending })],
        intent: edit("a"),
      });
    expect(merge(merge(baseOn({ a: "old" }), "first"), "second").row.a).toBe("old");
    expect(merge(baseOn({ a: "old" }), "second").row.a).toBe("first");
  });
});
