import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { ROOT } from "../support/cleanup.js";

/** Checks that go-to-definition can reach the TypeScript of the ifmatch in this application, and that its compiler does not. */
export function checkSources(application: string) {
  const installed = join(application, "node_modules/ifmatch");
  const read = (file: string) => readFileSync(join(installed, file), "utf8");
  const files = readdirSync(installed, { recursive: true, encoding: "utf8" });

  const declarations = files.filter((file) => file.startsWith("dist") && file.endsWith(".d.ts"));
  assert.ok(declarations.length > 0, "The package has no declarations.");
  for (const file of declarations) {
    const map = `${file}.map`;
    assert.ok(existsSync(join(installed, map)), `${file} has no map.`);
    for (const source of JSON.parse(read(map)).sources) {
      const path = relative(installed, resolve(installed, dirname(map), source));
      assert.ok(files.includes(path), `${map} leads to ${path}, which is not in the package.`);
    }
  }
  // A source finds "#protocol" through the nearest package.json, which must be the one that has "imports".
  assert.deepEqual(
    files.filter((file) => file.startsWith("packages") && file.endsWith("package.json")),
    [],
  );

  const entries = Object.keys(JSON.parse(read("package.json")).exports).filter((entry) => !/\.\w+$/.test(entry));
  const imports = entries.map((entry) => `import "ifmatch${entry.slice(1)}";\n`);
  writeFileSync(join(application, "every-entry.ts"), imports.join(""));
  for (const compilerOptions of [{ module: "nodenext" }, { module: "esnext", moduleResolution: "bundler" }]) {
    writeFileSync(join(application, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", application, "--listFilesOnly"];
    const ours = execFileSync(process.execPath, tsc, { encoding: "utf8" }).match(/node_modules\/ifmatch\/.*/g) ?? [];
    assert.ok(ours.length >= entries.length, "The application's compiler does not find the package's types.");
    assert.deepEqual(
      ours.filter((file) => !/\.d\.[cm]?ts$/.test(file)),
      [],
      "The application's compiler checks the package's sources.",
    );
  }
}
