import { describe, expect, it } from "vitest";
import { meaningOf } from "../../dist/server/submit/soft-delete/graves.js";

describe("what a change means for the stored row under its key", () => {
  const living = { isHidden: false, flag: "clear", isDeletedHere: false, changesParent: false, parent: undefined };
  const flagged = { ...living, isHidden: true, flag: "set" };
  const hiddenChild = { ...living, isHidden: true, flag: "none" };
  const returningChild = { ...hiddenChild, parent: "restores" };

  it.each([
    ["insert", "a living row", "ordinary", living],
    ["insert", "a flagged row", "restores", flagged],
    ["insert", "a row that the changeset flags", "restores", { ...living, isDeletedHere: true }],
    ["insert", "a flagged child of another parent", "ordinary", { ...flagged, changesParent: true }],
    ["insert", "a child whose parent stays deleted", "ordinary", hiddenChild],
    ["insert", "a child whose parent comes back", "restores", returningChild],
    ["insert", "such a child, after its delete", "replaces-child", { ...returningChild, isDeletedHere: true }],
    ["update", "a living row", "ordinary", living],
    ["update", "a flagged row", "edits-in-vain", flagged],
    ["delete", "a flagged row", "ordinary", flagged],
    ["delete", "a child whose parent comes back", "deletes-restored-child", returningChild],
    ["delete", "a child whose parent is edited in vain", "awaits-parent", { ...hiddenChild, parent: "edits-in-vain" }],
    ["check", "a child whose parent comes back", "ordinary", returningChild],
  ])("%s of %s: %s", (op, _, meaning, encounter) => {
    expect(meaningOf({ op, ...encounter })).toBe(meaning);
  });
});
