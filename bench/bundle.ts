import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** In bytes, gzipped. */
export const BUDGET = 33_000;

/** Bundles a module of the help desk for a browser, as an application's production build would. */
export async function bundleClient(
  source: string = 'export { createHelpdeskClient } from "./helpdesk.gen.js";',
): Promise<{ gzipped: number; modules: string[] }> {
  const resolveDir = fileURLToPath(new URL("../examples/helpdesk/src", import.meta.url));
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
    logLevel: "silent",
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return {
    gzipped: gzipSync(outputFiles[0]?.contents as Uint8Array).length,
    modules: inputs.flatMap(([name, { bytesInOutput }]) => (bytesInOutput > 0 ? [name] : [])),
  };
}
