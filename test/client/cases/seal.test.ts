import { describe, expect, it } from "vitest";
import { seal } from "../../../dist/client/queue/seal.js";
import { file, newState, update } from "./fixtures.js";

const conflict = { kind: "update-update" };
const STAGES = {
  open: ["open"],
  queued: ["queued"],
  refused: ["parked", { error: { code: "FORBIDDEN" } }],
  resolved: ["parked", { error: { code: "CONFLICT" } }],
  conflicted: ["parked", { error: { code: "CONFLICT" } }, { conflict }],
};

describe("sealing", () => {
  // "refused 1" is a changeset in that stage, with that id, that edits row 1. "new: 1 2" has the id "new" and rows 1 and 2.
  it.each([
    ["does nothing with nothing", [], [], []],
    ["queues the open edits", ["queued 1", "open 2"], ["queued: 1", "new: 2"], ["queued", "new"]],
    ["joins a parked changeset that they touch", ["refused 1", "queued 1", "open 1"], ["new: 1"], ["new"]],
    ["joins a resolved one", ["resolved 1", "open 2"], ["new: 1 2"], ["new"]],
    ["passes a conflict on another row", ["conflicted 1", "open 2"], ["conflicted: 1", "new: 2"], ["new"]],
    [
      "tries a refusal again after the open edits, with what waits for it",
      ["refused 1", "queued 1", "open 2"],
      ["new: 2", "new-2: 1", "queued: 1"],
      ["new"],
    ],
    [
      "queues a resolved one in its place, and awaits what waited for it",
      ["conflicted 2", "resolved 1", "queued 1"],
      ["conflicted: 2", "new: 1", "queued: 1"],
      ["new", "queued"],
    ],
    ["tries a refusal again after what is ready", ["refused 1", "queued 2"], ["queued: 2", "new: 1"], ["queued"]],
    [
      "tries all that is parked if nothing else can go",
      ["conflicted 1", "refused 2"],
      ["new: 1", "new-2: 2"],
      ["new", "new-2"],
    ],
  ])("%s", (_, before, after, awaited) => {
    const state = newState();
    for (const [order, [name, row]] of before.map((each) => each.split(" ")).entries()) {
      const [stage, more, marks] = STAGES[name];
      file(state, name, stage, [update({ a: "a" }, { a: name }, { id: Number(row), order, ...marks })], more);
    }
    const { ledger } = state;
    const rowsOf = (slot) => ledger.changesOf(slot).map(({ id }) => id);
    expect(seal(state.client, "new").awaited).toEqual(awaited);
    expect(ledger.changesets.map(({ id, slot }) => `${id}: ${rowsOf(slot).join(" ")}`)).toEqual(after);
  });
});
