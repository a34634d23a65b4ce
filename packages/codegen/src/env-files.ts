import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "dotenv";
import { decode } from "whatwg-encoding";

/** As Next.js and Vite read them. The first to set a variable wins, and the real environment wins over all. */
const filesFor = (mode: string): string[] => [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"];

/** Sets what a service's `env` module may need in order to load, from the files in its package and in the current folder. */
export function loadEnvFiles(module: string): void {
  let root = dirname(module);
  while (!existsSync(join(root, "package.json")) && dirname(root) !== root) root = dirname(root);
  for (const folder of [root, process.cwd()]) {
    for (const file of filesFor(process.env.NODE_ENV ?? "development").map((name) => join(folder, name)))
      for (const [name, value] of Object.entries(parse(textOf(file)))) process.env[name] ??= value;
  }
  // Nothing here uses the values, and CI often has none. This is how t3-env is told so.
  process.env.SKIP_ENV_VALIDATION ??= "1";
}

/** Empty if there is no such file. A Python environment is often a folder of that name. */
function textOf(file: string): string {
  try {
    // This follows a byte-order mark, such as that of the UTF-16 which PowerShell writes.
    return decode(readFileSync(file), "UTF-8");
  } catch {
    return "";
  }
}
