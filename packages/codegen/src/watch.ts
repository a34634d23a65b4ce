import { readFileSync, type Stats, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { attempt, type GenerateOptions } from "./generate.js";

// Polled, because a service has few files, and `fs.watch` loses a file that is saved by renaming, a folder that a
// checkout deletes and makes again, and everything on some mounted volumes.
const POLL_MS = 200;
const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".mjs", ".cjs", ".json"];
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?(?:\/[^"'\n]*)?)["']/g;
const PLACE = /((?:\/|[A-Za-z]:\\)[^\n]*?\.[cm]?[jt]sx?):\d+/g;

function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function statOf(file: string): Stats | undefined {
  const stats = orUndefined(() => statSync(file, { throwIfNoEntry: false }));
  return stats?.isFile() ? stats : undefined;
}

function stampOf(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "missing";
}

/**
 * A run that failed does not report the modules that were loading at the time, nor those that it could not find. The
 * cure may be in any of them, so this gives each file that a relative import may mean, whether or not it exists.
 */
function suspects(files: readonly string[], error: Error): string[] {
  const found = new Set([...files, ...Array.from(error.message.matchAll(PLACE), ([, file]) => file as string)]);
  for (const file of found) {
    if (file.includes(`${sep}node_modules${sep}`)) continue;
    for (const [, specifier] of orUndefined(() => readFileSync(file, "utf8"))?.matchAll(RELATIVE_IMPORT) ?? []) {
      const target = resolve(dirname(file), specifier as string);
      const stem = target.replace(/\.([cm]?[jt]sx?|json)$/, "");
      for (const extension of EXTENSIONS) found.add(stem + extension).add(join(target, `index${extension}`));
    }
  }
  return [...found];
}

/** Generates now, and again whenever the service or anything that it imports changes. */
export async function watchService(
  options: GenerateOptions,
  report: (result: { changed: boolean; error: Error | undefined }) => void,
  { keepsAlive }: { readonly keepsAlive: boolean } = { keepsAlive: true },
): Promise<{ close(): Promise<void> }> {
  const out = resolve(options.out);
  /** Each file as it was before the last run read it. */
  let stamps = new Map<string, string>([[resolve(options.service), ""]]);
  let isClosed = false;
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<void>;

  async function run(): Promise<void> {
    const started = Date.now();
    const before = new Map([...stamps.keys()].map((file) => [file, stampOf(file)]));
    const result = await attempt(options, true);
    if (isClosed) return;
    const files = result.error ? suspects([...before.keys(), ...result.files], result.error) : result.files;
    // A file that was not watched yet may have changed after it was read.
    const firstStamp = (file: string): string =>
      Math.floor(statOf(file)?.ctimeMs ?? 0) > started ? "" : stampOf(file);
    stamps = new Map(files.filter((file) => file !== out).map((file) => [file, before.get(file) ?? firstStamp(file)]));
    pollSoon();
    report(result);
  }

  function pollSoon(): void {
    timer = setTimeout(poll, POLL_MS);
    if (!keepsAlive) timer.unref();
  }

  function poll(): void {
    if ([...stamps].some(([file, stamp]) => stampOf(file) !== stamp)) running = run();
    else pollSoon();
  }

  running = run();
  await running;
  return {
    async close() {
      isClosed = true;
      clearTimeout(timer);
      await running;
    },
  };
}
