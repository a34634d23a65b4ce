import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ROOT } from "../support/cleanup.js";

// Builds the released ifmatch from git, once, under .tmp. Its own package.json makes "ifmatch" mean the release there,
// while every other package comes from this checkout.

const COMMIT = "86e8c6b";
const FOLDER = join(ROOT, ".tmp", `release-${COMMIT}`);

/** What the tests take from the release, its own test helpers included. `connect` is apart, as Bun cannot load it. */
const ENTRIES = {
  library: `
    export { indexedDbStorage } from "ifmatch/client/indexeddb";
    export { hostService } from "ifmatch/server";
    export { pad } from "../formats/story.js";
    export { clientFactory } from "./generated.js";
    export { listen } from "./listen.js";`,
  native: `
    export { sqliteStorage } from "ifmatch/client/sqlite";
    export { connect } from "./connect.js";`,
};

const git = (...args) => spawnSync("git", args, { cwd: ROOT, timeout: 60_000, stdio: "ignore" }).status === 0;
const hasCommit = () => git("cat-file", "-e", `${COMMIT}^{commit}`);

function build() {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(`${FOLDER}-`);
  try {
    const archive = join(folder, "release.tar");
    execFileSync("git", ["archive", "--output", archive, COMMIT], { cwd: ROOT });
    execFileSync("tar", ["-xf", archive], { cwd: folder });
    // Biome would take it for a second root of this project.
    rmSync(join(folder, "biome.json"));
    execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "-b", "--noCheck"], { cwd: folder });
    const support = join(folder, "test/support");
    for (const [name, contents] of Object.entries(ENTRIES)) {
      const { outputFiles } = buildSync({
        stdin: { contents, resolveDir: support },
        bundle: true,
        format: "esm",
        packages: "external",
        external: ["../../dist/*"],
        write: false,
      });
      writeFileSync(join(support, `${name}.mjs`), outputFiles[0].text);
    }
    renameSync(folder, FOLDER);
  } catch (error) {
    // Another worker may have finished first.
    if (!existsSync(FOLDER)) throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function load() {
  if (!existsSync(FOLDER)) {
    if (!hasCommit() && !(git("fetch", "--unshallow") && hasCommit())) {
      console.warn(
        `Skipping the tests against the release: this copy lacks commit ${COMMIT}. Run them in a full clone.`,
      );
      return undefined;
    }
    build();
  }
  const entry = (name) => import(pathToFileURL(join(FOLDER, `test/support/${name}.mjs`)).href);
  return { ...(await entry("library")), ...(!process.versions.bun && (await entry("native"))) };
}

/** Undefined where git cannot supply it. */
export const release = await load();
