import { spawn } from "node:child_process";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { attempt } from "../../dist/codegen/generate.js";
import { onCleanup } from "../support/cleanup.js";
import { CLI, project } from "../support/project.js";

const SERVICE = `
  import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
  import { defineEntity, defineService } from "ifmatch/server";
  import { column } from "./names.js";
  const notes = sqliteTable("notes", { id: integer().primaryKey(), [column]: text() });
  export const pad = defineService("pad", { notes: defineEntity("Note", notes, {}) });`;
const naming = (column) => `export const column = "${column}";`;
const from = (path) => `export { column } from "${path}";`;
const poll = (read) => expect.poll(read, { timeout: 60_000, interval: 25 });

/** Runs `generate --watch` on app/service.ts, until it has reported once. */
async function watch(files) {
  const made = project({ "app/service.ts": SERVICE, ...files });
  const args = [CLI, "generate", "service.ts", "--out", "pad.gen.ts", "--watch"];
  const child = spawn(process.execPath, args, { cwd: join(made.folder, "app") });
  onCleanup(() => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const reports = () => output.match(/^ifmatch: .*|^Wrote|is up to date/gm) ?? [];
  await poll(reports).not.toEqual([]);
  return { ...made, reports, client: () => made.read("app/pad.gen.ts") ?? "" };
}

describe("generate --watch", () => {
  const JSON_NAMES = 'export const { column } = require("./names.json");';

  it.each([
    [
      "plain JavaScript that plain JavaScript imports, outside the folder",
      { "app/names.ts": from("../lib/a.mjs"), "lib/a.mjs": from("./b.mjs"), "lib/b.mjs": naming("first") },
      ["lib/b.mjs", naming("second")],
    ],
    [
      "JSON",
      { "app/names.ts": JSON_NAMES, "app/names.json": '{ "column": "first" }' },
      ["app/names.json", '{ "column": "second" }'],
    ],
  ])("follows %s", async (_, files, [name, text]) => {
    const { write, client } = await watch(files);
    expect(client()).toContain("first");
    write(name, text);
    await poll(client).toContain("second");
  });

  it.each([
    [
      "a syntax error in plain JavaScript",
      { "app/names.ts": from("../lib/a.mjs"), "lib/a.mjs": from("./b.mjs"), "lib/b.mjs": "export const = ;" },
      ["lib/b.mjs", naming("mended")],
    ],
    [
      "a required module that throws",
      { "app/names.ts": 'export const column = require("./a.cjs");', "app/a.cjs": "throw 1;" },
      ["app/a.cjs", 'module.exports = "mended";'],
    ],
    [
      "broken JSON",
      { "app/names.ts": JSON_NAMES, "app/names.json": "{" },
      ["app/names.json", '{ "column": "mended" }'],
    ],
    ["an import that ends the process", { "app/names.ts": "process.exit(1);" }, ["app/names.ts", naming("mended")]],
    [
      "a missing index, in folders that are missing too",
      { "app/names.ts": from("../lib/deep/names") },
      ["lib/deep/names/index.ts", naming("mended")],
    ],
    [
      "a missing import of plain JavaScript",
      { "app/names.ts": from("../lib/a.mjs"), "lib/a.mjs": from("./b.mjs") },
      ["lib/b.mjs", naming("mended")],
    ],
    ["a missing import with a dot in its name", { "app/names.ts": from("./a.b") }, ["app/a.b.ts", naming("mended")]],
  ])("recovers from %s at the start", async (_, files, [name, text]) => {
    const { write, client, reports } = await watch(files);
    expect(reports()).toEqual([expect.stringMatching(/^ifmatch: /)]);
    write(name, text);
    await poll(client).toContain("mended");
  });

  it("follows a file behind a tsconfig path that is deleted and comes back", async () => {
    const { folder, write, client, reports } = await watch({
      "app/tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "~/*": ["../lib/*"] } } }),
      "app/names.ts": from("~/names"),
      "lib/names.ts": naming("first"),
      "older.ts": naming("older"),
    });
    rmSync(join(folder, "lib/names.ts"));
    await poll(() => reports().at(-1)).toContain("Cannot find");
    // A rename keeps the file's time, which lies before the failed run.
    renameSync(join(folder, "older.ts"), join(folder, "lib/names.ts"));
    await poll(client).toContain("older");
    write("lib/names.ts", naming("third"));
    await poll(client).toContain("third");
  });

  it("sees a file that changes during the load that first reads it", async () => {
    const rewrite = `require("node:fs").writeFileSync(__filename, ${JSON.stringify(naming("second"))});`;
    const { client } = await watch({ "app/names.ts": naming("first") + rewrite });
    await poll(client).toContain("second");
  });

  it("does not watch its own output, although the service imports it", async () => {
    const { folder } = project({ "service.ts": SERVICE, "names.ts": `import "./pad.gen.js"; ${naming("first")}` });
    const [service, names, out] = ["service.ts", "names.ts", "pad.gen.ts"].map((name) => join(folder, name));
    const { missing } = (await attempt({ service, out }, true)).sources;
    expect([missing.includes(join(folder, "pad.gen.js")), missing.includes(out)]).toEqual([true, false]);
    writeFileSync(out, "");
    const { changed, sources } = await attempt({ service, out }, true);
    expect([changed, sources.read]).toEqual([true, [service, names]]);
  });
});

describe("the Next.js plugin", () => {
  it.each([
    ["has generated", { "names.ts": naming("first") }, true],
    ["waits for a missing import", {}, false],
  ])("lets the process exit while it watches, and %s", async (_, files, isWritten) => {
    const { node, read } = project({
      ...files,
      "service.ts": SERVICE,
      "config.mjs": `import { withIfmatch } from "ifmatch/next";
        await withIfmatch({}, { service: "service.ts", out: "pad.gen.ts" })("phase-development-server", {});`,
    });
    expect([(await node("config.mjs")).code, read("pad.gen.ts") !== undefined]).toEqual([0, isWritten]);
  });
});
