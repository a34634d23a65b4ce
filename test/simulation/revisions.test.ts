import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { postgres, sqlite } from "../support/dialects.js";
import { scaled } from "../support/runs.js";
import { simulateRevisions } from "./revisions.js";

it.each([
  { d: sqlite, seeds: scaled(8) },
  { d: postgres, seeds: 1 },
])("reads no edit under the wrong revision in $seeds seeds on $d.name", { timeout: 300_000 }, async ({ d, seeds }) => {
  const totals = {};
  for (let seed = 1; seed <= seeds; seed++)
    for (const [name, count] of Object.entries(await simulateRevisions(d, seed))) totals[name] ||= count;
  for (const name of ["older hosts", "upgrades", "edits"]) expect(totals[name], name).toBeGreaterThan(0);
});

it.each(["origins", "revisions"])(
  "reports a misread edit, with its seed, from a package without %s",
  async (safeguard) => {
    const report = "An edit was read under the wrong revision";
    const torture = fileURLToPath(new URL("./torture.ts", import.meta.url));
    const args = ["--import", "tsx", torture, "--revisions", "50", "--without", safeguard, "--until", report];
    const failure = await failureOf(promisify(execFile)(process.execPath, args));
    expect(failure).toMatchObject({ code: 1, stdout: expect.stringContaining(`on sqlite: ${report}`) });
  },
);
