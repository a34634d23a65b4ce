import { cpSync } from "node:fs";
import { expect, it } from "vitest";
import { project } from "../support/project.js";

// The cases hold the assertions. The compiler fails on any that is wrong, and on an expected error that does not come.
it("types definitions, plain tRPC calls and the generated client, and refuses what the server would", async () => {
  const { folder, ifmatch, typeErrors, write } = project();
  cpSync(new URL("./cases", import.meta.url), folder, { recursive: true });
  expect((await ifmatch("generate", "service.ts", "--out", "desk.gen.ts")).stderr).toBe("");
  expect(await typeErrors()).toBe("");

  write("wrong.ts", 'import { service } from "./desk.gen.js";\nservice.name satisfies number;');
  expect(await typeErrors()).toMatch(/^wrong\.ts/);
});
