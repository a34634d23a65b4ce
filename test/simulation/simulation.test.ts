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
    for (const count of ["conflicts", "faults", "followers", "edits", "editor acts", "link calls", "order edits"])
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
    ["tokens", "An update was lost"],
    ["receipts", "An edit was applied twice", ["--from", "24"]],
    ["sums", "A sum is wrong"],
    ["order", "A row was destroyed", ["--from", "120"]],
    ["seals", "A save held another editor's edit", ["--editors"]],
    ["cancel", "Cancel changed a sealed changeset", ["--editors"]],
    ["writers", "An editor overwrote", ["--editors"]],
    ["links", "A link conflicted", ["--library"]],
    ["unlinks", "A link is not as its user left it", ["--library", "--from", "78"]],
    ["access", "A restricted field was shown", ["--library"]],
    ["laziness", "A lazy field is stale", ["--library"]],
    ["restores", "The \\w+ of \\w are not the database's", ["--restores"], "are not the database's"],
    ["invariants", "An invariant was broken", ["--library"]],
  ])(
    "reports the loss, with its seed, from a package without %s",
    async (safeguard, report, options = [], until = report) => {
      // Any change to the library shifts a seed's steps, so there are seeds to spare. The run ends at the first such report.
      const torture = fileURLToPath(new URL("./torture.ts", import.meta.url));
      const args = ["--sqlite", "100", ...options, "--without", safeguard, "--until", until];
      const failure = await failureOf(promisify(execFile)(process.execPath, ["--import", "tsx", torture, ...args]));
      const stdout = expect.stringMatching(new RegExp(`^Seed \\d+ on sqlite: ${report}`, "m"));
      expect(failure).toMatchObject({ code: 1, stdout });
    },
  );
});
