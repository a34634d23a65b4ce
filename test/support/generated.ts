import { createHash } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
// The command forks a process to load a service's file. Suites define theirs inline, so they call its renderer.
import { renderClient } from "../../dist/codegen/render/client-source.js";
import { compileService } from "../../dist/server/internal.js";
import { ROOT } from "./cleanup.js";

const factories = new WeakMap();

export const clientSource = (service) => renderClient(compileService(service));

/** The `create…Client` function of the file that the generator writes for this service. */
export async function clientFactory(service) {
  if (!factories.has(service)) {
    const { code } = transformSync(clientSource(service), { loader: "ts" });
    const file = join(ROOT, ".tmp", `client-${createHash("sha1").update(code).digest("hex")}.mjs`);
    mkdirSync(join(ROOT, ".tmp"), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, code);
    renameSync(`${file}.${process.pid}`, file);
    const exported = await import(pathToFileURL(file).href);
    factories.set(
      service,
      Object.values(exported).find((value) => typeof value === "function"),
    );
  }
  return factories.get(service);
}
