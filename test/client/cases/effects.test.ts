import { describe, expect, it } from "vitest";
import { accept } from "../../../dist/client/answer/accept.js";
import { Watch } from "../../../dist/client/cache/watch.js";
import { baseOn } from "../../../dist/client/ledger/base.js";
import { nextToSend } from "../../../dist/client/queue/dependencies.js";
import { encodeValue } from "../../../dist/protocol/values.js";
import { check, file, insert, newState, packed, put, remove, update } from "./fixtures.js";

const note = (b, version) => ({ id: 1, a: "a", b, version });
const tag = (a, b, c) => ({ id: 1, a, b, c });
const card = (a) => ({ id: 1, a, b: "b" });
const GONE = { id: 1 };
const NO_MORE = { parentsFrom: [], resolved: [], derived: [] };

/** Accepts an edit of a page, whose answer has these effects. */
function acceptWith(state, effects, { currentEffects, watch, ...more } = {}) {
  const page = { id: 1, a: "a", version: "v1" };
  const sent = file(state, "sent", "sent", [update(page, { a: "x" }, { set: "pages" })]);
  const answer = { saved: packed("pages", { ...page, version: "v2" }), ...NO_MORE, effects, ...more };
  accept(state, sent, { answer, currentEffects }, [watch]);
}
const effect = (set, row, before) => ({ rows: packed(set, row), before: [encodeValue(before)] });

describe("a side effect", () => {
  const pruned = (now) => ({ pruned: true, currentEffects: packed("notes", now) });
  it.each([
    ["at its version", "notes", note("b", 1), note("B", 2), { version: 1 }, {}, note("B", 2)],
    ["at an older version", "notes", note("b", 1), note("B", 3), { version: 2 }, {}, note("b", 1)],
    ["of a row that was hidden", "notes", note("b", 1), note("B", 2), null, {}, note("b", 1)],
    ["at its tokens", "tags", tag("a", "b", "c"), tag("a", "B", "other"), { a: "a", b: "b" }, {}, tag("a", "B", "c")],
    ["at other tokens", "tags", tag("a", "b", "c"), tag("A", "B", "c"), { a: "A", b: "x" }, {}, tag("a", "b", "c")],
    [
      "from a pruned receipt",
      "notes",
      note("b", 1),
      { id: 1, version: 2 },
      { version: 1 },
      pruned(note("B", 2)),
      note("B", 2),
    ],
    [
      "from one that is outdated",
      "notes",
      note("b", 1),
      { id: 1, version: 2 },
      { version: 1 },
      pruned(note("other", 3)),
      note("b", 2),
    ],
  ])("moves a base over this client's own doing only: %s", (_, set, base, row, before, more, expected) => {
    const state = newState();
    file(state, "open", "open", [update(base, { a: "later" }, { set })]);
    acceptWith(state, effect(set, row, before), more);
    expect(state.ledger.changesOf("open")[0].base.row).toEqual(expected);
  });

  it("moves a composition's children with their parent", () => {
    const state = newState();
    file(state, "open", "open", [remove({ id: 7, noteId: 1, $parentVersion: 1 }, { set: "steps", id: 7 })]);
    acceptWith(state, effect("notes", note("b", 2), { version: 1 }));
    expect(state.ledger.changesOf("open")[0].removedRow.$parentVersion).toBe(2);
  });

  it.each([
    ["a removal that saw its last version", remove(note("b", 1)), []],
    ["a removal that saw an older one", remove(note("b", 0)), [{ op: "delete" }]],
    ["a replacement", insert(note("b", -1), {}, { replacedRow: note("b", 1) }), [{ op: "insert", replacedRow: null }]],
    ["an edit", update(note("b", 1), { a: "x" }), [{ op: "update" }]],
  ])("that removes a row leaves of %s what is still to do", (_, change, expected) => {
    const state = newState();
    file(state, "next", "queued", [change]);
    acceptWith(state, effect("notes", GONE, { version: 1 }));
    expect(state.ledger.changesOf("next")).toMatchObject(expected);
  });

  it.each([
    ["the row as it was before", card("a"), card("x")],
    ["a later state of the row", card("other"), card("other")],
    ["the row's deletion", undefined, undefined],
  ])("leaves the later row in the cache when a load has brought %s", (_, loaded, expected) => {
    const [state, watch] = [newState(), new Watch()];
    const cards = state.sets.get("cards");
    state.cache.watches.add(watch);
    put(state, cards, 1, loaded);
    acceptWith(state, effect("cards", card("x"), { a: "a", b: "b" }), { watch });
    expect(state.cache.get(cards, 1)).toEqual(expected);
  });

  it("that is too large to list empties its set, which is then downloaded afresh", () => {
    const [state, slowLoad] = [newState(), new Watch()];
    const [notes, steps, cards] = ["notes", "steps", "cards"].map((name) => state.sets.get(name));
    put(state, notes, 1, note("b", 1));
    put(state, steps, 7, { id: 7, noteId: 1, $parentVersion: 1 });
    put(state, cards, 1, card("a"));
    state.feed.putCursor({ cursor: "c", pages: 0, received: 0, total: null, isEstablished: true });
    state.cache.watches.add(slowLoad);
    acceptWith(state, { rows: packed("notes"), before: [], stale: ["notes"] });
    expect([notes, steps, cards].map((set) => state.cache.rows(set).size)).toEqual([0, 0, 1]);
    expect(state.feed.cursor).toBeUndefined();
    expect(state.cache.judge(slowLoad, notes, 2, { ...note("b", 1), id: 2 })).toBe("doubt");
  });

  it("is learnt before an earlier changeset is sent again", () => {
    const state = newState();
    file(state, "resolved", "queued", [update(note("b", 1), { a: "x" })]);
    file(state, "unanswered", "sent", [update(card("a"), { a: "x" }, { set: "cards" })]);
    expect(nextToSend(state).slot).toBe("unanswered");
  });
});

describe("an answer's own rows", () => {
  it("move an old form over a delete that a trigger turned into a flag", () => {
    const state = newState();
    const sent = file(state, "sent", "sent", [remove(note("b", 1))]);
    accept(state, sent, { answer: { saved: packed("notes", note("deleted", 2)), ...NO_MORE } }, []);
    const moved = state.bases.lineage.catchUp(
      { writer: state.client.id },
      state.sets.get("notes"),
      1,
      baseOn(note("b", 1)),
      0,
    );
    expect(moved.row).toEqual(note("deleted", 2));
  });

  it("do not report a checked row as deleted because it has changed since the receipt", () => {
    const [state, settled] = [newState(), []];
    state.settlementObservers.add((settlement) => settled.push(settlement));
    const reply = { answer: { saved: packed("notes", GONE), ...NO_MORE }, current: packed("notes", note("B", 2)) };
    state.run(() => accept(state, file(state, "sent", "sent", [check(note("b", 1))]), reply, []));
    expect(settled[0].saved[0].row).toEqual(note("B", 2));
  });

  it.each([
    ["an edit", update(null, { a: "edited" }), { values: { a: "edited", b: "twin" }, replacedRow: null }],
    ["a removal", remove(note("b", -1)), { values: { b: "twin" }, replacedRow: note("b", 1) }],
  ])("keep %s of a draft whose new key the user has also added", (_, later, expected) => {
    for (const twinOrder of [1, 3]) {
      const state = newState();
      const id = 2 ** 50 + 1.5;
      const sent = file(state, "sent", "sent", [insert({ ...note("b", -1), id }, { a: "a" }, { id })]);
      const twin = insert(note("twin", -1), { b: "twin" }, { order: twinOrder });
      file(state, "open", "open", [{ ...later, id, order: 2 }, twin]);
      accept(state, sent, { answer: { saved: packed("notes", note("b", 1)), ...NO_MORE } }, []);
      expect(state.ledger.changesOf("open")).toMatchObject([{ op: "insert", id: 1, ...expected }]);
    }
  });
});
