import { createHash } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
// The command forks a process to load a service's file. Suites define theirs inline, so they call its renderer.
import { renderClient } from "../../dist/codegen/render/client-source.js";
import { compileService } from "../../dist/server/internal.js";
import { ROOT } from "./cleanup.js";

const files = new WeakMap();

export const clientSource = (service) => renderClient(compileService(service));

/** The URL of the file that the generator writes for this service, compiled to JavaScript. */
export function clientFile(service) {
  if (!files.has(service)) {
    const { code } = transformSync(clientSource(service), { loader: "ts" });
    const file = join(ROOT, ".tmp", `client-${createHash("sha1").update(code).digest("hex")}.mjs`);
    mkdirSync(join(ROOT, ".tmp"), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, code);
    renameSync(`${file}.${process.pid}`, file);
    files.set(service, pathToFileURL(file).href);
  }
  return files.get(service);
}

export const generatedModule = (service) => import(clientFile(service));

/** That file's `create…Client` function. */
export async function clientFactory(service) {
  return Object.values(await generatedModule(service)).find((value) => typeof value === "function");
}
