import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";

it("infers rows, keys, queries and patches from the generated client, and refuses the rest", () => {
  const tsc = ["node_modules/typescript/bin/tsc", "-p", "test/react/types"];
  const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: ROOT, encoding: "utf8" });
  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: "" });
});
