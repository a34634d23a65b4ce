import { spawn } from "node:child_process";

/** Runs the user's own command in their terminal, where it can ask them questions. Rejects unless it succeeds. */
export function runCommand([name = "", ...args]: readonly string[], env: NodeJS.ProcessEnv): Promise<void> {
  return new Promise((resolve, reject) => {
    // Ctrl-C must end the command alone, so that the triggers are still put back.
    const stay = (): void => {};
    process.on("SIGINT", stay);
    // On Windows, npx and its like are batch files, which only a shell runs.
    const child = spawn(name, args, { env, stdio: "inherit", shell: process.platform === "win32" });
    child.on("error", (error) => reject(new Error(`${name} could not be run: ${error.message}`)));
    child.on("close", (code, signal) => {
      process.off("SIGINT", stay);
      if (code === 0) resolve();
      else reject(new Error(`${name} failed (${signal ?? `exit code ${code}`}).`));
    });
  });
}
