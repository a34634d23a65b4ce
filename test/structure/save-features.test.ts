import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";

const SUBMIT = join(ROOT, "packages/server/src/submit");
const sources = readdirSync(SUBMIT, { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(SUBMIT, path), "utf8")]);

const foldersWith = (pattern) => [
  ...new Set(sources.filter(([, text]) => pattern.test(text)).map(([path]) => path.split("/")[0])),
];

describe("a feature of the server's save", () => {
  it.each([
    [/\b(softDelete|binOf)\b|\.soft\b/, ["soft-delete"]],
    // A deleted parent hides its children, so soft delete knows of compositions too.
    [/\b[sS]et\.(parent|children)\b/, ["compositions", "soft-delete"]],
    [/\.merge\b|=== "sum"/, ["merges"]],
  ])("is asked about with %s only in %j", (pattern, homes) => {
    expect(foldersWith(pattern).sort()).toEqual(homes);
  });

  it("is imported only through its seams", () => {
    const imports = sources.flatMap(([, text]) => [
      ...text.matchAll(/"\.\.?\/((?:soft-delete|compositions|merges)\/.*)"/g),
    ]);
    expect([...new Set(imports.map(([, path]) => path))].sort()).toEqual([
      "compositions/seams.js",
      "merges/seams.js",
      "soft-delete/seams.js",
    ]);
  });
});
