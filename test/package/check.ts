import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { blocksOf, filesOf } from "../docs/blocks.js";
import { ROOT } from "../support/cleanup.js";
import { USERS_ENV } from "./npm.js";
import { checkSources } from "./sources.js";

// Follows the README's quick start in an empty folder, from the packed tarball or, with "git", from the last commit.

const folder = mkdtempSync(join(tmpdir(), "ifmatch-quick-start-"));
const run = (command, cwd = folder) =>
  execSync(command, { cwd, env: USERS_ENV, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

try {
  let source = `git+${pathToFileURL(ROOT).href}`;
  if (process.argv[2] !== "git") {
    run(`npx --yes pnpm@10 pack --pack-destination "${folder}"`, ROOT);
    source = join(folder, readdirSync(folder)[0]);
    console.log(run(`npx publint --strict "${source}"`, ROOT));
  }
  const blocks = blocksOf("README.md");
  const commands = (word) =>
    blocks
      .find(({ language, code }) => language === "sh" && code.includes(word))
      .code.trim()
      .split("\n");
  for (const command of commands("npm install")) run(command.replace(/\S+\.tgz/, `"${source}"`));
  const installed = readdirSync(join(folder, "node_modules"), { recursive: true, encoding: "utf8" });
  assert.deepEqual(
    installed.filter((file) => file.endsWith("binding.gyp")),
    [],
    "The quick start installs a package that may need a C++ toolchain.",
  );
  for (const [name, code] of Object.entries(filesOf("README.md"))) writeFileSync(join(folder, name), code);
  const output = commands("ifmatch generate").map((command) => run(command));
  assert.equal(output.at(-1), blocks.find(({ language }) => language === "text").code);
  checkSources(folder);
  console.log(`The quick start works from ${source}, and each declaration leads to its source.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
