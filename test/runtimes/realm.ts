import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { ROOT } from "../support/cleanup.js";

/**
 * Bundles a module, and gives a function that runs it in a new realm, with a `Date`, an `Error` and so on of its own. The
 * realm has only the language, and the `globals` that it is given. `prelude` runs there first. The modules in `shared`
 * stay in this realm, as a native driver does under Jest.
 */
export async function bundleForRealm(source: string, shared: readonly string[] = []) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: ROOT },
    bundle: true,
    write: false,
    metafile: true,
    format: "cjs",
    platform: "node",
    external: [...shared],
  });
  const names = new Set(Object.values(metafile.outputs)[0].imports.map(({ path }) => path));
  const modules = new Map(await Promise.all([...names].map(async (name) => [name, await import(name)])));
  return (globals: object, prelude = "") => {
    const module = { exports: {} };
    const require = (name) => ({ ...modules.get(name), __esModule: true });
    const context = createContext({ ...globals, module, require });
    runInContext(prelude, context);
    runInContext(outputFiles[0].text, context);
    return module.exports;
  };
}
