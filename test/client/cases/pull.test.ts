import { describe, expect, it } from "vitest";
import { Watch } from "../../../dist/client/cache/watch.js";
import { pull } from "../../../dist/client/sync/pull.js";
import { newState, packed, put } from "./fixtures.js";

const card = (a, id = 1) => ({ id, a, b: "b" });
const empty = { rows: packed("cards") };
const load = (a) => (state) => put(state, state.sets.get("cards"), 1, card(a));

function showHeld({ feed }) {
  feed.putPage(0, undefined);
  feed.putCursor({ ...feed.cursor, pages: 0, isEstablished: true });
}

/** Pulls the cards. `meanwhile` runs while its batch is on its way. Gives each request's cursor and what was shown by then. */
async function pullCards(state, batches, persist = async () => {}) {
  const cards = state.sets.get("cards");
  const requests = [];
  const shown = () => state.cache.get(cards, 1)?.a ?? "nothing";
  async function callForText(_procedure, { cursor }) {
    const { meanwhile, ...batch } = batches[requests.length];
    requests.push(`from ${cursor}: ${shown()}`);
    meanwhile?.(state);
    const reply = { cursor: `${requests.length}`, done: true, rows: packed("cards", card("pulled")), ...batch };
    return { reply, text: JSON.stringify(reply) };
  }
  await pull({ state, callForText, persist, status: { set() {} } }, [cards]);
  return [...requests, shown()];
}

describe("a pull", () => {
  it.each([
    ["shows a last batch", [{}], ["from null: nothing", "pulled"]],
    ["holds one that is not the last", [{ done: false }, empty], ["from null: nothing", "from 1: nothing", "pulled"]],
    [
      "forgets what it held when a download begins",
      [{ done: false }, { ...empty, reset: true }],
      ["from null: nothing", "from 1: nothing", "nothing"],
    ],
    [
      "drops one that no longer continues the feed",
      [{ done: false }, { meanwhile: (state) => state.clearCache() }, empty],
      ["from null: nothing", "from 1: nothing", "from null: nothing", "nothing"],
    ],
    [
      "drops one whose held batches another tab has shown, and come to the same cursor",
      [{ done: false }, { meanwhile: showHeld }, { meanwhile: load("later"), ...empty }],
      ["from null: nothing", "from 1: nothing", "from 1: nothing", "later"],
    ],
    [
      "holds one that is in doubt against a load",
      [{ meanwhile: load("loaded") }, empty],
      ["from null: nothing", "from 1: loaded", "pulled"],
    ],
    [
      "stops doubting after three times",
      ["a", "b", "c", "d"].map((a) => ({ meanwhile: load(a) })),
      ["from null: nothing", "from 1: a", "from 2: b", "from 3: c", "pulled"],
    ],
  ])("%s", async (_, batches, expected) => {
    expect(await pullCards(newState(), batches)).toEqual(expected);
  });

  it("goes on if a batch that it showed is in doubt when it is replayed after another tab's write", async () => {
    const operations = [];
    const state = newState({ record() {}, onOperation: (operation) => operations.push(operation) });
    async function loseTheFirstRace() {
      if (operations.length > 1) return;
      const foreign = new Watch();
      foreign.touch(state.sets.get("cards"), 1);
      state.feed.clear();
      load("theirs")(state);
      operations[0](foreign);
    }
    expect(await pullCards(state, [{}, empty], loseTheFirstRace)).toEqual([
      "from null: nothing",
      "from 1: theirs",
      "pulled",
    ]);
  });

  it.each([
    ["nothing when it continues", false, true, [true, true]],
    ["the pulled sets in a first download", true, false, [false, true]],
    ["every set in a later download", true, true, [false, false]],
  ])("replaces %s", async (_, reset, isEstablished, kept) => {
    const state = newState();
    const sets = [state.sets.get("cards"), state.sets.get("tags")];
    for (const set of sets) put(state, set, 2, card("loaded", 2));
    state.feed.putCursor({ cursor: "0", pages: 0, isEstablished });
    await pullCards(state, [{ reset }]);
    expect(sets.map((set) => !!state.cache.get(set, 2))).toEqual(kept);
  });
});
