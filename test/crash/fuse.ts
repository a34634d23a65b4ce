import { writeSync } from "node:fs";

/**
 * Kills this process at a moment that its parent chose by message: just `before` a commit, just `after` it, or
 * `during` it, for which the parent is signalled and its kill lands wherever the process has got to.
 */
export function fuse() {
  let armed = "";
  process.on("message", (message) => {
    armed = message.kill ?? armed;
  });
  // A process whose parent has gone must not live on.
  process.on("disconnect", () => process.exit(1));
  const die = () => process.kill(process.pid, "SIGKILL");
  return {
    beforeCommit() {
      if (armed === "before") die();
      if (armed === "during") writeSync(1, "!");
    },
    afterCommit() {
      if (armed === "after") die();
    },
  };
}
