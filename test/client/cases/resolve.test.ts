import { describe, expect, it } from "vitest";
import { resolveChanges } from "../../../dist/client/edit/resolve.js";
import { check, insert, newState, remove, update } from "./fixtures.js";

const ROW = { id: 1, a: "a", b: "b", version: 1 };
const STORE = { id: 1, a: "theirs", b: "theirs", version: 2 };
const DRAFT = { id: 1, a: "x", b: "default", version: -1 };
const [A, B] = [{ a: "x" }, { b: "y" }];
const replacement = insert(DRAFT, A, { replacedRow: ROW });
const step = ($parentVersion) => insert({ id: 1, noteId: 1, $parentVersion }, {}, { set: "steps" });

/** The row's changes after the conflict on the first of them is resolved. */
function resolved(kind, resolution, [first, ...later], merged = {}) {
  const state = newState();
  const conflict = { set: "notes", kind, store: kind.endsWith("-delete") ? null : STORE };
  const changes = [{ ...first, conflict }, ...later];
  const rewrites = resolveChanges(state.client, state.sets.get(first.set), changes, conflict, resolution, merged);
  return changes.flatMap((change) => (rewrites.find(({ from }) => from === change) ?? { to: change }).to ?? []);
}

describe("resolving", () => {
  it.each([
    ["gives up every change", "update-update", "StoreWins", [update(ROW, A), remove(ROW)], []],
    [
      "spares a row that was added again",
      "update-delete",
      "StoreWins",
      [update(ROW, A), replacement],
      [insert(DRAFT, A)],
    ],
    ["follows a new child's parent", "update-update", "ClientWins", [step(1)], [step(2)]],
    ["skips the delete of a row that is gone", "delete-delete", "ClientWins", [remove(ROW)], []],
    ["only inserts in place of a row that is gone", "delete-delete", "ClientWins", [replacement], [insert(DRAFT, A)]],
    ["deletes the stored row", "delete-update", "ClientWins", [remove(ROW)], [remove(STORE)]],
    [
      "checks the stored row",
      "update-update",
      "ClientWins",
      [check(ROW), update(ROW, B)],
      [check(STORE), update(STORE, B)],
    ],
    [
      "inserts a row that is gone",
      "update-delete",
      "ClientWins",
      [update(ROW, A), update(ROW, B)],
      [insert({ ...DRAFT, b: "b" }, { id: 1, a: "x", b: "b" }, { isGuarded: false }), update(null, B)],
    ],
    [
      "writes the whole row, and lets a later removal follow",
      "update-update",
      "ClientWins",
      [update(ROW, A), remove(ROW)],
      [update(STORE, { a: "x", b: "b" }), remove(STORE)],
    ],
    [
      "writes the edited fields, and lets a later removal conflict",
      "update-update",
      "Merge",
      [update(ROW, A), remove(ROW)],
      [update(STORE, A), remove(ROW)],
    ],
    [
      "writes an insert's defaults",
      "insert-insert",
      "ClientWins",
      [insert(DRAFT, A)],
      [update(STORE, { a: "x", b: "default" })],
    ],
    ["drops what the store already has", "update-update", "Merge", [update(ROW, { a: "theirs" })], []],
  ])("%s (%s, %s)", (_, kind, resolution, changes, expected) => {
    expect(resolved(kind, resolution, changes)).toEqual(expected);
  });

  it.each([
    ["the first change that sets its field", [A, B, B], [A, { b: "both" }]],
    ["the first change, if none sets its field", [A, A], [{ ...A, b: "both" }, A]],
  ])("gives a merged value to %s", (_, values, expected) => {
    const changes = values.map((each) => update(ROW, each));
    expect(resolved("update-update", "Merge", changes, { b: "both" }).map((each) => each.values)).toEqual(expected);
  });
});
