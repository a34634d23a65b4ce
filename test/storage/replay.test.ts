import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { Persistence } from "../../dist/client/link/persistence.js";
import { newState, put } from "../client/cases/fixtures.js";

/** A state on a storage, which hears of other tabs only when its write loses a race. */
async function tabOn(connection) {
  const persistence = new Persistence(connection, { onWritten() {}, onError() {} });
  const state = newState(persistence);
  await persistence.attach(state);
  const cards = state.sets.get("cards");
  const text = (id = 1) => state.cache.get(cards, id)?.a ?? "";
  const append = (letter, id = 1) => put(state, cards, id, { id, a: text(id) + letter });
  return { state, persistence, cards, text, append };
}

describe("a tab that writes", () => {
  const appendTwice = (tab) => {
    tab.append("m");
    tab.append("n");
  };
  const onlyIfEmpty = (tab) => {
    if (tab.text()) throw new Error("Taken.");
    tab.append("m");
  };
  const unlessForeign = (tab, foreign) => foreign?.has(tab.cards, 1) || tab.append("m");

  it.each([
    ["runs its operation once if no other has written", undefined, appendTwice, "mn", undefined],
    ["replays it after another's write to the same record", 1, appendTwice, "tmn", undefined],
    ["undoes it first, where the other wrote nothing", 2, appendTwice, "mn", undefined],
    ["shows it the rows that the other wrote", 1, unlessForeign, "t", undefined],
    ["shows it no others", 2, unlessForeign, "m", undefined],
    ["reports one that no longer fits", 1, onlyIfEmpty, "t", "STORAGE"],
  ])("%s", async (_, theirRow, operation, expected, code) => {
    const connection = await memoryStorage().open();
    const [mine, theirs] = [await tabOn(connection), await tabOn(connection)];
    if (theirRow) theirs.state.run(() => theirs.append("t", theirRow));
    await theirs.persistence.flush();
    mine.state.run((foreign) => operation(mine, foreign));
    expect(await mine.persistence.flush().catch((error) => error.code)).toBe(code);
    expect([mine.text(), (await tabOn(connection)).text()]).toEqual([expected, expected]);
  });

  it("writes all that it has to a storage that was wiped", async () => {
    const connection = await memoryStorage().open();
    const tab = await tabOn(connection);
    tab.state.run(() => tab.append("m"));
    await tab.persistence.flush();
    Object.assign(connection, await memoryStorage().open());
    tab.state.run(() => tab.append("n", 2));
    await tab.persistence.flush();
    const { text } = await tabOn(connection);
    expect([text(1), text(2)]).toEqual(["m", "n"]);
  });
});
