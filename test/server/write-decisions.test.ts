import { describe, expect, it } from "vitest";
import { Reference } from "../../dist/protocol/internal.js";
import { dependenciesAmong } from "../../dist/server/submit/4-write/dependencies.js";
import { WriteOrder } from "../../dist/server/submit/4-write/order-writes.js";
import { passAfter } from "../../dist/server/submit/4-write/passes.js";

describe("the pass after one that left writes stalled", () => {
  const rowByRow = (repeatsLeft) => ({ kind: "row-by-row", repeatsLeft });
  it.each([
    [{ kind: "first" }, false, { kind: "reversed" }],
    [{ kind: "reversed" }, false, { kind: "spares" }],
    [{ kind: "spares" }, false, rowByRow(9)],
    [rowByRow(9), true, rowByRow(8)],
    [rowByRow(9), false, undefined],
    [rowByRow(0), true, undefined],
  ])("after %o, having written a row: %s, is %o", (pass, hasWrittenRow, next) => {
    expect(passAfter(pass, hasWrittenRow)).toEqual(next);
  });
});

describe("the order of writes", () => {
  const folders = {
    name: "folders",
    key: ["id"],
    binOf: [],
    references: [],
    targetFields: [],
    description: { fields: {} },
  };
  const docs = { ...folders, name: "docs", references: [{ set: folders, from: ["folder"], to: ["id"] }] };
  const step = (name, set, op, id, values, store) => ({ name, set, op, key: { id }, values, store });
  const addFolder = step("add folder 2", folders, "insert", 2, { id: 2 });
  const dropFolder = step("delete folder 1", folders, "delete", 1, {}, { id: 1 });
  const moveDoc = step("move doc", docs, "update", 7, { folder: 2 }, { id: 7, folder: 1 });
  const addDoc = step("add doc", docs, "insert", 8, { id: 8, folder: new Reference(0, "id") });
  const addAgain = step("add folder 1 again", folders, "insert", 1, { id: 1 }, { id: 1 });
  const stepsOf = (all) => ({ all, byChange: all });

  it.each([
    ["generated-key", addFolder, addDoc],
    ["joins-parent", addFolder, moveDoc],
    ["leaves-parent", moveDoc, dropFolder],
    ["replaces-key", dropFolder, addAgain],
  ])("finds the dependency %s", (cause, first, next) => {
    expect(dependenciesAmong(stepsOf([first, next]), new Map())).toMatchObject([{ cause, first, next }]);
  });

  it("takes updates, then the inserts that updates need, then deletes, then other inserts", () => {
    const rename = step("rename folder 5", folders, "update", 5, { title: "New" }, { id: 5 });
    const addOther = step("add folder 3", folders, "insert", 3, { id: 3 });
    const dropOther = step("delete folder 4", folders, "delete", 4, {}, { id: 4 });
    const order = new WriteOrder(stepsOf([addOther, dropOther, dropFolder, moveDoc, addFolder, rename]), new Map());
    const batches = [];
    for (let batch = order.take(); batch.length > 0; batch = order.take()) {
      batches.push(batch.map(({ name }) => name));
      for (const each of batch) order.done(each);
    }
    expect(batches).toEqual([
      ["rename folder 5"],
      ["add folder 2"],
      ["move doc"],
      ["delete folder 4", "delete folder 1"],
      ["add folder 3"],
    ]);
  });
});
