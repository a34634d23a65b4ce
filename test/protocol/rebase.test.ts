import { describe, expect, it } from "vitest";
import { ownDoing, rebase, rebaseOverParent, tokenRoles } from "../../dist/protocol/internal.js";

const whenChanged = { concurrencyCheck: "whenChanged" };
const BY_VALUE = tokenRoles({ key: [], fields: { a: { concurrencyCheck: true }, b: whenChanged, c: whenChanged } });
const VERSIONED = tokenRoles({ key: [], fields: { version: { timestamp: true } } });

describe("a writer's own doing", () => {
  const STORED = { version: 2, a: "A", b: "B", c: "C", d: "D" };
  const change = (values, derived = [], op = "update") => ({
    kind: "change",
    change: { op, values, actions: [] },
    derived,
  });
  const effect = (isComplete) => ({ kind: "side-effect", isComplete });
  const unproven = { kind: "unproven", sent: { d: "mine" } };

  it.each([
    ["an insert with a timestamp", VERSIONED, { kind: "insert" }, STORED, true],
    ["an insert without", BY_VALUE, { kind: "insert" }, STORED, false],
    ["an update with a timestamp", VERSIONED, change({ d: "d" }), STORED, true],
    ["an update without", BY_VALUE, change({ d: "d" }), { a: "A", d: "D" }, false],
    ["one that set a token", BY_VALUE, change({ b: "b" }), { a: "A", b: "B" }, false],
    ["one whose handler set a token", BY_VALUE, change({}, ["c"]), { a: "A", c: "C" }, false],
    ["a check", BY_VALUE, change({}, [], "check"), { a: "A", b: "B", c: "C" }, false],
    ["a side effect with a timestamp", VERSIONED, effect(true), STORED, true],
    ["one that is incomplete", VERSIONED, effect(false), { version: 2 }, false],
    ["a side effect without", BY_VALUE, effect(true), { a: "A", b: "B", c: "C" }, false],
    ["an unproven write", VERSIONED, unproven, { d: "mine" }, false],
  ])("is known for %s", (_, roles, cause, after, isWhole) => {
    expect(ownDoing(roles, cause, STORED)).toEqual({ after, isWhole });
  });
});

describe("a base", () => {
  const whole = { before: { version: 1 }, after: { version: 2, a: "A", $parentVersion: 8 }, isWhole: true };
  const part = { before: { version: 1, a: "a", b: "b" }, after: { a: "A", b: "B" }, isWhole: false };

  it.each([
    ["stays if it is older than the write found", VERSIONED, { version: 0, a: "a" }, whole, { version: 0, a: "a" }],
    ["stays if it is newer", VERSIONED, { version: 3, a: "a" }, part, { version: 3, a: "a" }],
    ["becomes a whole write's row", VERSIONED, { version: 1, a: "a" }, whole, whole.after],
    [
      "keeps its parent's version",
      VERSIONED,
      { version: 1, $parentVersion: 7 },
      whole,
      { version: 2, a: "A", $parentVersion: 7 },
    ],
    ["takes the fields that it has as the write found them", BY_VALUE, { a: "a", b: "b" }, part, { a: "A", b: "B" }],
    ["keeps a field in which it missed a write", BY_VALUE, { a: "a", b: "old" }, part, { a: "A", b: "old" }],
    [
      "keeps its parent's version over a part too",
      BY_VALUE,
      { $parentVersion: 7 },
      { before: { $parentVersion: 7 }, after: { $parentVersion: 8 }, isWhole: false },
      { $parentVersion: 7 },
    ],
  ])("%s", (_, roles, row, write, expected) => {
    expect(rebase(roles, row, write)).toEqual(expected);
  });

  it.each([
    ["follows a parent that it stood on", 1, whole, 2],
    ["stays behind a parent that it did not", 0, whole, 0],
    ["stays if the parent's new version is not the writer's own", 1, part, 1],
  ])("of a child %s", (_, $parentVersion, write, expected) => {
    expect(rebaseOverParent(VERSIONED, { $parentVersion }, write)).toEqual({ $parentVersion: expected });
  });
});
