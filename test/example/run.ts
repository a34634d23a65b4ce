import { spawn } from "node:child_process";
import { once } from "node:events";
import { onCleanup, ROOT } from "../support/cleanup.js";

/** Runs Node in the repository's root. The example picks its database as it loads, so each run needs a process. */
export function run(args, env = {}) {
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...process.env, DATABASE_URL: "", ...env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk) => {
      output += chunk;
    });
  const ended = once(child, "close").then(([code]) => ({ code, output }));
  const stop = () => {
    child.kill();
    return ended;
  };
  onCleanup(stop);
  return { ended, stop, output: () => output };
}

export const runExample = (file, env) => run(["--import", "tsx", `examples/helpdesk/src/${file}`], env);
