import { fork } from "node:child_process";
import { readFile } from "node:fs/promises";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Job, Product } from "./jobs.js";

export interface JobResult {
  readonly product?: Product;
  readonly error?: string;
  /** The user's modules that were loaded on the way. */
  readonly files: readonly string[];
}

async function unreadable(file: string): Promise<string | undefined> {
  try {
    const bytes = await readFile(file);
    if (bytes.subarray(0, 200).includes(0)) return `${file} is not UTF-8 text; it may be UTF-16. Save it as UTF-8.`;
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_ENCODING_INVALID_ENCODED_DATA") return `${file} is not UTF-8 text. Save it as UTF-8.`;
    return code === "ENOENT"
      ? `${file} does not exist.`
      : code === "EISDIR"
        ? `${file} is a folder. Name the file.`
        : message;
  }
}

/**
 * Loads the user's module in a process of its own, so that each run sees today's files whatever Node has cached, and
 * nothing that the module starts can keep the caller alive. `track` also finds the plain JavaScript that it imports.
 */
export async function runJob(job: Job, track: boolean = false): Promise<JobResult> {
  const error = await unreadable(job.file);
  if (error) return { error, files: [job.file] };
  const loader = fileURLToPath(new URL("./loader.js", import.meta.url));
  const ours = fileURLToPath(new URL("..", import.meta.url));
  return new Promise((resolve, reject) => {
    // What the module prints goes to standard error, and so stays out of printed SQL. A migration needs the terminal.
    const child = fork(loader, [JSON.stringify(job), track ? "track" : ""], {
      execArgv: [],
      stdio: job.make === "migration" ? [0, 1, 2, "ipc"] : ["ignore", 2, 2, "ipc"],
    });
    child.on("message", (result: JobResult) => {
      if (!Array.isArray(result?.files)) return;
      const files = result.files.filter((file) => !file.includes(`${sep}node_modules${sep}`) && !file.startsWith(ours));
      resolve({ ...result, files: [...new Set([job.file, ...files])] });
    });
    child.on("error", reject);
    child.on("close", (code) =>
      resolve({
        error: `Loading ${job.file} ended the process (code ${code}). A service's module must only define it.`,
        files: [job.file],
      }),
    );
  });
}
