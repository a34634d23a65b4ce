import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

// Writes a .d.cts beside each declaration in dist/. The code stays one ES module, which Node can `require`.
//
// Drizzle has one set of declarations for `import` and another for `require`, and their classes do not match. A CommonJS
// project gets the second, so it needs declarations of ours that get the second too.

const root = fileURLToPath(new URL("..", import.meta.url));
const { imports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const OWN_IMPORT = /(\bfrom |\bimport\(|^import )"([.#][^"]*)"/gm;

/** `#protocol` and `#server` become paths, because the module resolution "node" does not know them. */
function forCommonJs(specifier, importer) {
  const target = imports[specifier];
  const path = target ? `./${relative(dirname(importer), join(root, target)).replaceAll(sep, "/")}` : specifier;
  return path.replace(/\.js$/, ".cjs");
}

for (const name of readdirSync(join(root, "dist"), { recursive: true })) {
  if (!name.endsWith(".d.ts")) continue;
  const file = join(root, "dist", name);
  const rewrite = (_, keyword, specifier) => `${keyword}"${forCommonJs(specifier, file)}"`;
  writeFileSync(file.replace(/\.ts$/, ".cts"), readFileSync(file, "utf8").replace(OWN_IMPORT, rewrite));
}
