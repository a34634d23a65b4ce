import { cpSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { project } from "../support/project.js";

const released = (format) => readFileSync(new URL(`../formats/${format}/pad.gen.ts`, import.meta.url));

// The files of `reads` hold the assertions.
it("types reads, links, issues and validators exactly, and still compiles released programs", async () => {
  const { folder, ifmatch, typeErrors } = project({ "v1.gen.ts": released("v1"), "v2.gen.ts": released("v2") });
  cpSync(new URL("./reads", import.meta.url), folder, { recursive: true });
  expect((await ifmatch("generate", "service.ts", "--out", "shop.gen.ts")).stderr).toBe("");
  expect(await typeErrors()).toBe("");
  expect(await typeErrors({ exactOptionalPropertyTypes: false })).toBe("");
});
