import { describe, expect, it } from "vitest";
import { accept } from "../../../dist/client/answer/accept.js";
import { Watch } from "../../../dist/client/cache/watch.js";
import { file, insert, newState, packed, put, update } from "./fixtures.js";

const GONE = { id: 1 };
const RESOLVED = { resolved: [{ change: 0, kind: "update-update", resolution: "Merge" }] };
const answerOf = (set, row, more) => ({ saved: packed(set, row), parentsFrom: [], resolved: [], derived: [], ...more });
const note = (a, b, version) => ({ id: 1, a, b, version });

describe("an acceptance", () => {
  const [BASE, DRAFT, STORED] = [note("a", "b", 1), note("x", "b", -1), note("x", "server", 2)];
  const [edit, add] = [update(BASE, { a: "x" }), insert(DRAFT, { a: "x" })];
  const tag = (a, b, c) => ({ id: 1, a, b, c });
  const editTag = update(tag("a", "b", "c"), { a: "x" }, { set: "tags" });
  const [PRUNED, RECEIPT] = [{ pruned: true }, { id: 1, version: 2 }];

  it.each([
    ["an insert", add, STORED, {}, undefined, STORED],
    ["an insert that the server resolved", add, STORED, RESOLVED, undefined, DRAFT],
    ["an update", edit, STORED, {}, undefined, STORED],
    ["an update that the server resolved", edit, STORED, RESOLVED, undefined, note("x", "b", 1)],
    ["an update whose row is gone", edit, GONE, {}, undefined, note("x", "b", 1)],
    ["an update with no timestamp", editTag, tag("X", "other", "other"), {}, undefined, tag("X", "b", "c")],
    [
      "one with a derived token",
      editTag,
      tag("x", "B", "other"),
      { derived: [[0, ["b"]]] },
      undefined,
      tag("x", "B", "c"),
    ],
    ["a pruned receipt whose version is current", edit, RECEIPT, PRUNED, STORED, STORED],
    ["a pruned receipt whose version is not", edit, RECEIPT, PRUNED, note("y", "other", 3), note("x", "b", 2)],
  ])("of %s moves a later edit over this client's own doing only", (_, change, saved, more, now, expected) => {
    const state = newState();
    const { set } = change;
    const sent = file(state, "sent", "sent", [change]);
    file(state, "open", "open", [update(change.base?.row ?? null, { b: "later" }, { set })]);
    accept(state, sent, { answer: answerOf(set, saved, more), current: now && packed(set, now) }, []);
    expect(state.ledger.changesOf("open")[0].base.row).toEqual(expected);
  });

  const card = (a) => ({ id: 1, a, b: "b" });
  const [editCard, addCard] = [
    update(card("a"), { a: "x" }, { set: "cards" }),
    insert(card("x"), { a: "x" }, { set: "cards" }),
  ];
  it.each([
    ["a row, after a resolved conflict", editCard, RESOLVED, card("other"), card("x"), card("x")],
    ["a deletion, after a resolved conflict", editCard, RESOLVED, undefined, card("x"), undefined],
    ["no row, before an insert", addCard, {}, undefined, card("x"), card("x")],
    ["no row, after an update", editCard, {}, undefined, card("x"), undefined],
    ["a new row, changed since", addCard, {}, card("other"), card("x"), card("other")],
    ["a new row that is gone again", addCard, {}, card("other"), GONE, undefined],
    ["the originals", editCard, {}, card("a"), card("x"), card("x")],
    ["other values than the originals", editCard, {}, card("other"), card("x"), card("other")],
  ])("leaves the later row in the cache when a load has brought %s", (_, change, more, loaded, saved, expected) => {
    const state = newState();
    const [cards, watch] = [state.sets.get("cards"), new Watch()];
    state.cache.watches.add(watch);
    put(state, cards, 1, loaded);
    accept(state, file(state, "sent", "sent", [change]), { answer: answerOf("cards", saved, more) }, [watch]);
    expect(state.cache.get(cards, 1)).toEqual(expected);
  });
});
