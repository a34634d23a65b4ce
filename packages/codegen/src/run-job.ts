import { isUtf8 } from "node:buffer";
import { fork } from "node:child_process";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import type { Job, Product } from "./jobs.js";
import type { Sources } from "./sources.js";

export interface JobResult {
  readonly product?: Product;
  readonly error?: string;
  readonly sources: Sources;
}

async function unreadable(file: string): Promise<string | undefined> {
  try {
    return isUtf8(await readFile(file)) ? undefined : `${file} is not UTF-8 text. Save it as UTF-8.`;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === "ENOENT"
      ? `${file} does not exist.`
      : code === "EISDIR"
        ? `${file} is a folder. Name the file.`
        : message;
  }
}

/**
 * Loads the user's module in a process of its own, so that each run sees today's files whatever Node has cached, and
 * nothing that the module starts can keep the caller alive. `track` also finds the files that it imports.
 */
export async function runJob(job: Job, track: boolean = false): Promise<JobResult> {
  let sources: Sources = { read: [job.file], missing: [] };
  const error = await unreadable(job.file);
  if (error) return { error, sources };
  const loader = fileURLToPath(new URL("./loader.js", import.meta.url));
  return new Promise((resolve, reject) => {
    // What the module prints goes to standard error, and so stays out of printed SQL. A migration needs the terminal.
    const child = fork(loader, [JSON.stringify(job), track ? "track" : ""], {
      execArgv: [],
      stdio: job.make === "migration" ? [0, 1, 2, "ipc"] : ["ignore", 2, 2, "ipc"],
    });
    child.on("message", (result: JobResult) => {
      // The user's module can send messages too.
      if (!Array.isArray(result?.sources?.read)) return;
      sources = { ...result.sources, read: [...new Set([job.file, ...result.sources.read])] };
      if (result.product || result.error !== undefined) resolve({ ...result, sources });
    });
    child.on("error", reject);
    child.on("close", (code) =>
      resolve({
        error: `Loading ${job.file} ended the process (code ${code}). A service's module must only define it.`,
        sources,
      }),
    );
  });
}
