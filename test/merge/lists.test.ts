import fc from "fast-check";
import { expect, it } from "vitest";
import { mergeText } from "../../dist/protocol/internal.js";
import { runs } from "../support/runs.js";
import { contentsOf, play, sessions } from "./lists.js";

it("leaves each edit of a list on its own line, makes no figure that nobody wrote, and merges most that can be", () => {
  let [mergeable, merged] = [0, 0];
  const property = fc.property(sessions, (session) => {
    const { texts, right } = play(session);
    const [original, mine, theirs] = texts;
    if (original === mine || original === theirs) return;
    const result = mergeText(original, mine, theirs);
    if (result !== undefined) expect(contentsOf(result), JSON.stringify(texts)).toEqual(right);
    if (right) mergeable++;
    if (result !== undefined) merged++;
  });
  fc.assert(property, runs(4000));
  // An overlap is never wrong, so without this a merge that refused everything would pass. The share is about 0.84.
  expect(merged / mergeable).toBeGreaterThan(0.8);
});
