import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cleanup.js";
import { project } from "../support/project.js";

/** What `wrangler types` declares. */
const WORKERS =
  'declare module "cloudflare:workers" { export const env: { DB: import("drizzle-orm/d1").AnyD1Database } }';

/** Compiles samples beside the help desk's source and the names of `globals.ts.txt`. Gives "" if all is well. */
export function typeErrorsIn(samples: Record<string, string>): Promise<string> {
  const globals = readFileSync(join(ROOT, "test/docs/globals.ts.txt"), "utf8");
  const { folder, typeErrors } = project({ ...samples, "globals.ts": globals, "workers.d.ts": WORKERS });
  cpSync(join(ROOT, "examples/helpdesk/src"), folder, { recursive: true, filter: (path) => !path.endsWith("web") });
  return typeErrors({ moduleDetection: "force", exactOptionalPropertyTypes: false });
}
