import { expect, it } from "vitest";
import { postgres, sqlite } from "../support/dialects.js";
import { scaled } from "../support/runs.js";
import { simulateRevisions } from "./revisions.js";

it.each([
  { d: sqlite, seeds: scaled(10) },
  { d: postgres, seeds: 2 },
])("reads no edit under the wrong revision in $seeds seeds on $d.name", { timeout: 300_000 }, async ({ d, seeds }) => {
  const totals = {};
  for (let seed = 1; seed <= seeds; seed++)
    for (const [name, count] of Object.entries(await simulateRevisions(d, seed))) totals[name] ||= count;
  for (const [name, count] of Object.entries(totals)) expect(count, name).toBeGreaterThan(0);
});
