import { describe, expect, it } from "vitest";
import { accept } from "../../../dist/client/answer/accept.js";
import { Discards } from "../../../dist/client/bases/entered.js";
import { update } from "../../../dist/client/edit/edits.js";
import { seal } from "../../../dist/client/queue/seal.js";
import { Writer } from "../../../dist/client/state/writer.js";
import { newState, packed, put } from "./fixtures.js";

const ROW = Object.freeze({ id: 1, a: "a", b: "b", version: 1 });

function twoWriters() {
  const state = newState();
  const notes = state.sets.get("notes");
  put(state, notes, 1, ROW);
  const [one, other] = [state.client, new Writer(state, "other")];
  const edit = (writer, patch) => update(writer, writer.see(notes, ROW), patch);
  function save(writer, stored) {
    seal(writer, "id");
    const answer = { saved: packed("notes", stored), parentsFrom: [], resolved: [], derived: [] };
    accept(state, state.ledger.queue[0], { answer }, []);
  }
  const versionOf = (writer) => state.ledger.changesOf(writer.open.slot)[0].base.row.version;
  return { state, notes, one, other, edit, save, versionOf };
}

describe("two writers", () => {
  it("each see their own open edits, and everyone's sealed ones", () => {
    const { state, notes, one, other, edit } = twoWriters();
    edit(one, { a: "one" });
    edit(other, { b: "other" });
    expect([one.rowAt(notes, 1), other.rowAt(notes, 1)]).toEqual([
      { ...ROW, a: "one" },
      { ...ROW, b: "other" },
    ]);
    seal(other, "id");
    expect(state.ledger.queue.map(({ slot }) => state.ledger.changesOf(slot)[0].values)).toEqual([{ b: "other" }]);
    expect([other.open, new Writer(state, "third").rowAt(notes, 1).b]).toEqual([undefined, "other"]);
    expect(state.ledger.changesOf(one.open.slot)[0].values).toEqual({ a: "one" });
  });

  it("do not move a pending edit over each other's saves", () => {
    const { one, other, edit, save, versionOf } = twoWriters();
    edit(one, { a: "one" });
    edit(other, { b: "other" });
    save(other, { ...ROW, b: "other", version: 2 });
    expect(versionOf(one)).toBe(1);
  });

  it("move an old form over their own saves only", () => {
    const { one, other, edit, save, versionOf } = twoWriters();
    edit(other, { b: "other" });
    save(other, { ...ROW, b: "other", version: 2 });
    edit(one, { a: "late" });
    edit(other, { a: "late" });
    expect([versionOf(one), versionOf(other)]).toEqual([1, 2]);
  });
});

describe("one row object", () => {
  it("is edited in the set that it is passed to, whichever had it first", () => {
    const { state, one, edit } = twoWriters();
    const pages = state.sets.get("pages");
    edit(one, { a: "note" });
    update(one, one.see(pages, ROW), { a: "page" });
    expect(state.ledger.changesOf(one.open.slot).map(({ set, values }) => [set, values.a])).toEqual([
      ["notes", "note"],
      ["pages", "page"],
    ]);
  });
});

describe("the discarded changes", () => {
  it("are remembered for the latest 50,000, and for no more than 100,000", () => {
    const discards = new Discards();
    for (let order = 0; order <= 100_000; order++)
      discards.add("notes", order % 1000, { from: order, before: order + 1 });
    expect([0, 50_000, 100_000].map((order) => discards.has("notes", 0, order))).toEqual([false, true, true]);
  });
});
