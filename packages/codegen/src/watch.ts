import { type FSWatcher, statSync, watch } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { attempt, type GenerateOptions } from "./generate.js";

const SETTLE_MS = 50;

/** Generates now, and again whenever the service or anything that it imports changes. */
export async function watchService(
  options: GenerateOptions,
  report: (result: { changed: boolean; error: Error | undefined }) => void,
): Promise<{ close(): Promise<void> }> {
  // Folders, not files: editors save by renaming, which ends a watch on the file itself.
  const folders = new Map<string, FSWatcher>();
  const out = resolve(options.out);
  let files = new Set<string>();
  let hasFailed = false;
  let isClosed = false;
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<void>;

  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      running = running.then(run);
    }, SETTLE_MS);
  };

  async function run(): Promise<void> {
    const started = Date.now();
    const result = isClosed ? undefined : await attempt(options, true);
    if (!result || isClosed) return;
    const known = files;
    hasFailed = result.error !== undefined;
    // A run that failed did not get to every import.
    files = new Set([...(hasFailed ? known : []), ...result.files]);
    for (const folder of new Set([...files].map((file) => dirname(file)))) {
      if (folders.has(folder) || !statSync(folder, { throwIfNoEntry: false })) continue;
      const watcher = watch(folder, (_, name) => {
        const file = join(folder, name ?? "");
        // The cure for a failure may be a file that did not exist.
        if (files.has(file) || (hasFailed && file !== out && /\.([cm]?[jt]sx?|json)$/.test(file))) schedule();
      });
      folders.set(
        folder,
        watcher.on("error", () => folders.delete(folder)),
      );
    }
    // A file that was not watched yet may have changed after it was read.
    const isFresh = (file: string): boolean => (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > started;
    if ([...files].some((file) => !known.has(file) && isFresh(file))) schedule();
    report(result);
  }

  running = run();
  await running;
  return {
    async close() {
      isClosed = true;
      clearTimeout(timer);
      for (const watcher of folders.values()) watcher.close();
      await running;
    },
  };
}
