import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";
import { LAYERS, ONLY_FROM_THE_TOP } from "./layers.js";

/** The text of each source file below a folder, by its path from there. */
function sourcesIn(folder) {
  const root = join(ROOT, "packages", folder);
  const paths = readdirSync(root, { recursive: true }).filter((path) => /\.tsx?$/.test(path));
  return Object.fromEntries(paths.map((path) => [path.replaceAll(sep, "/"), readFileSync(join(root, path), "utf8")]));
}

const folderOf = (path) => (path.includes("/") ? path.split("/")[0] : ".");

/** Read from the text, because the compiler erases type imports, and those count too. */
function breaches(layers, sources) {
  const heightOf = (folder) => layers.findIndex((layer) => layer.includes(folder));
  return Object.entries(sources).flatMap(([path, text]) => {
    // A package's list of exports may name anything in it.
    if (path === "index.ts") return [];
    const from = folderOf(path);
    if (heightOf(from) < 0) return [`${path} is in no layer`];
    const targets = [...text.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]*)"/g)].map(([, target]) =>
      posix.join(posix.dirname(path), target),
    );
    const isAllowed = (to) =>
      to === from || to === ".." || (ONLY_FROM_THE_TOP.includes(to) ? from === "." : heightOf(to) < heightOf(from));
    return targets.filter((target) => !isAllowed(folderOf(target))).map((target) => `${path} imports ${target}`);
  });
}

describe("the layers", () => {
  it.each(Object.entries(LAYERS))("run one way in %s", (folder, layers) => {
    expect(breaches(layers, sourcesIn(folder))).toEqual([]);
  });

  it.each([
    ["an import from above", "store/a.ts", 'import { b } from "../host/b.js";'],
    ["a type import", "store/a.ts", 'import type { B } from "../host/b.js";'],
    ["an inline type import", "store/a.ts", 'type B = import("../host/b.js").B;'],
    ["an export from above", "store/a.ts", 'export * from "../index.js";'],
    ["an import from the same layer", "feed/a.ts", 'import { b } from "../submit/b.js";'],
    ["a pipeline that knows its database", "load/a.ts", 'import { b } from "../dialects/sqlite/b.js";'],
    ["a folder that is not listed", "new/a.ts", ""],
  ])("are broken by %s", (_, path, text) => {
    expect(breaches(LAYERS["server/src"], { [path]: text })).toHaveLength(1);
  });
});

describe("what lies outside ifmatch", () => {
  const filesWith = (pattern) =>
    Object.entries({ ...sourcesIn("server/src"), ...sourcesIn("codegen/src") })
      .filter(([, text]) => pattern.test(text))
      .map(([path]) => path);
  const foldersWith = (pattern) => [...new Set(filesWith(pattern).map(folderOf))].sort();

  it("has Drizzle's internals used in one folder", () => {
    const members =
      /\.(columnType|dataType|queryChunks|toQuery|getColumnCasing|\$client)\b|\b(baseColumn|getTableConfig)\b/;
    expect(foldersWith(members)).toEqual(["drizzle"]);
    expect(foldersWith(/"drizzle-orm\/(casing|utils|[\w-]+\/session)"/)).toEqual(["drizzle"]);
  });

  it("has React imported in one folder, so that the observers serve any framework", () => {
    const users = Object.entries(sourcesIn("client/src")).filter(
      ([path, text]) => path.endsWith(".tsx") || /"react(-dom)?["/]/.test(text),
    );
    expect([...new Set(users.map(([path]) => folderOf(path)))]).toEqual(["react"]);
  });

  it("has database clients known only to their drivers", () => {
    expect(foldersWith(/from "(pg|better-sqlite3)"/)).toEqual(["drivers"]);
  });
});
