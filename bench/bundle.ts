import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";

/** In bytes, gzipped: what a client with no merges should take, and what a test lets it take until it does. */
export const TARGET = 36_000;
export const BUDGET = 70_200;

export const CLIENT = 'export { createHelpdeskClient } from "./helpdesk.gen.ts";';

/** What the generator would write for the help desk if it had these merges and other parts. With none, the budget applies. */
export function clientWith(merges: Readonly<Record<string, string>> = {}, others: readonly string[] = []): string {
  const kinds = Object.entries(merges).map(([kind, name]) => `${kind}: runtime.${name}`);
  const parts = [`merges: { ${kinds.join(", ")} }`, ...others.map((name) => `${name}: runtime.${name}`)];
  return `import * as runtime from "ifmatch/client/generated";
    import { service } from "./helpdesk.gen.ts";
    export const create = (options) => runtime.openClient(service, options, { ${parts.join(", ")} });`;
}

/** Builds a module beside the help desk's source, as Vite builds an application for production. */
export async function bundle(source: string): Promise<{ gzipped: number; modules: string[] }> {
  const entry = fileURLToPath(new URL("../examples/helpdesk/src/measured.js", import.meta.url));
  const { output } = (await build({
    configFile: false,
    logLevel: "silent",
    plugins: [
      { name: "entry", resolveId: (id) => (id === entry ? id : null), load: (id) => (id === entry ? source : null) },
    ],
    build: { write: false, modulePreload: false, rolldownOptions: { input: entry, preserveEntrySignatures: "strict" } },
  })) as Rolldown.RolldownOutput;
  const chunks = output.filter((file) => file.type === "chunk");
  return {
    gzipped: chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0),
    modules: chunks.flatMap(({ moduleIds }) => moduleIds),
  };
}
