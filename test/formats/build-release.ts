import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ROOT } from "../support/cleanup.js";

// Builds a commit of ifmatch from git, once, under .tmp. Its own package.json makes "ifmatch" mean that commit there,
// while every other package comes from this checkout.

/** What the tests take from a commit, its own test helpers included. `native` is apart, as Bun cannot load it. */
const ENTRIES = {
  library: `
    export { indexedDbStorage } from "ifmatch/client/indexeddb";
    export { defineEntity, defineService, hostService } from "ifmatch/server";
    export { postgresStore } from "ifmatch/server/postgres";
    export { sqliteStore } from "ifmatch/server/sqlite";
    export { pad } from "../formats/story.js";
    export { clientFactory } from "./generated.js";
    export { listen } from "./listen.js";`,
  native: `export { sqliteStorage } from "ifmatch/client/sqlite";`,
};

/** A build is kept for later runs, so its name must change with what is taken from it. */
function folderOf(commit: string): string {
  const entries = createHash("sha1").update(JSON.stringify(ENTRIES)).digest("hex");
  return join(ROOT, ".tmp", `release-${commit.slice(0, 7)}-${entries.slice(0, 7)}`);
}

function hasCommit(commit: string): boolean {
  return spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: ROOT }).status === 0;
}

function compile(commit: string, folder: string): void {
  const archive = join(folder, "release.tar");
  execFileSync("git", ["archive", "--output", archive, commit], { cwd: ROOT });
  execFileSync("tar", ["-xf", archive], { cwd: folder });
  rmSync(archive);
  // Biome would take it for a second root of this project.
  rmSync(join(folder, "biome.json"));
  execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "-b", "--noCheck"], { cwd: folder });
  const support = join(folder, "test/support");
  for (const [name, contents] of Object.entries(ENTRIES))
    buildSync({
      stdin: { contents, resolveDir: support },
      bundle: true,
      format: "esm",
      logLevel: "error",
      packages: "external",
      external: ["../../dist/*"],
      outfile: join(support, `${name}.mjs`),
    });
}

function build(commit: string, folder: string): void {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    compile(commit, draft);
    renameSync(draft, folder);
  } catch (error) {
    // Another worker may have finished first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** The exports of `ENTRIES` at this commit. Undefined if this copy of the repository lacks it. */
export async function libraryAt(commit: string): Promise<object | undefined> {
  if (!hasCommit(commit)) return undefined;
  const folder = folderOf(commit);
  if (!existsSync(folder)) build(commit, folder);
  const entry = (name: string) => import(pathToFileURL(join(folder, `test/support/${name}.mjs`)).href);
  return { ...(await entry("library")), ...(!process.versions.bun && (await entry("native"))) };
}
