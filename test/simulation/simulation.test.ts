import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { postgres, sqlite } from "../support/dialects.js";
import { scaled } from "../support/runs.js";
import { simulate } from "./simulate.js";

describe("the simulation", () => {
  it.each([
    { d: sqlite, seeds: scaled(60) },
    { d: postgres, seeds: scaled(8) },
  ])("loses and repeats nothing in $seeds seeds on $d.name", { timeout: 600_000 }, async ({ d, seeds }) => {
    const runs = [];
    for (let seed = 1; seed <= seeds; seed++) runs.push(await simulate(d, seed));
    for (const count of ["conflicts", "faults", "followers", "edits"])
      expect(
        runs.some((run) => run[count] > 0),
        count,
      ).toBe(true);
  });

  it("takes the same steps whenever a seed is run", async () => {
    const steps = async () => {
      const lines = [];
      await simulate(sqlite, 3, (line) => lines.push(line));
      // Requests and replies hold random ids and the time.
      return lines.filter((line) => !line.includes("->"));
    };
    expect(await steps()).toEqual(await steps());
  });

  it.each([
    ["tokens", /^Seed \d+ on sqlite: An update was lost/m],
    ["receipts", /^Seed \d+ on sqlite: An edit was applied twice/m, 24],
    ["sums", /^Seed \d+ on sqlite: A sum is wrong/m],
    ["order", /^Seed \d+ on sqlite: A row was destroyed/m, 70],
  ])("reports the loss, with its seed, from a package without %s", async (safeguard, report, from = 1) => {
    const torture = fileURLToPath(new URL("./torture.ts", import.meta.url));
    const args = ["--import", "tsx", torture, "--sqlite", "15", "--from", String(from), "--without", safeguard];
    const failure = await failureOf(promisify(execFile)(process.execPath, args));
    expect(failure).toMatchObject({ code: 1, stdout: expect.stringMatching(report) });
  });
});
