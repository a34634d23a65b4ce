import { dirname, relative, sep } from "node:path";
import { getTsconfig, type TsConfigResult } from "get-tsconfig";

/** The tsconfig.json that governs a file. `problem` says why one that is there could not be read. */
export function tsconfigFor(file: string): { config: TsConfigResult | undefined; problem: string | undefined } {
  try {
    return { config: getTsconfig(dirname(file)) ?? undefined, problem: undefined };
  } catch (error) {
    return {
      config: undefined,
      problem: `The tsconfig.json for ${file} could not be read, so its "paths" were not used: ${(error as Error).message}`,
    };
  }
}

/** How the file `from` imports `target`. Node needs the extension, and bundlers such as Next's do not take `.js` for `.ts`. */
export function importPath(from: string, target: string): string {
  const { module = "", moduleResolution = "" } = tsconfigFor(from).config?.config.compilerOptions ?? {};
  const isBundled =
    /^(bundler|node|node10)$/i.test(moduleResolution) || (!moduleResolution && /^preserve$/i.test(module));
  const path = relative(dirname(from), target)
    .split(sep)
    .join("/")
    .replace(/\.([cm]?)tsx?$/, (_, kind: string) => (isBundled && !kind ? "" : `.${kind}js`));
  return path.startsWith("../") ? path : `./${path}`;
}
