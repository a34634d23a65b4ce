import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";
import { project } from "../support/project.js";
import { needsRelease, releases } from "./releases.js";

it.each(releases)("compiles the help desk of $name, with the file that it generated", async (release) => {
  needsRelease(release);
  const { folder, typeErrors } = project();
  const archive = execFileSync("git", ["archive", release.commit, "examples/helpdesk/src"], { cwd: ROOT });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  expect(await typeErrors({ exactOptionalPropertyTypes: false, types: ["node", "vite/client"] })).toBe("");
});
