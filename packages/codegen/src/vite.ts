import { resolve } from "node:path";
import type { Plugin } from "vite";
import { attempt, type GenerateOptions } from "./generate.js";
import { watchService } from "./watch.js";

/** Generates a client before each build, and during development whenever the service or one of its imports changes. */
export function ifmatch(given: Omit<GenerateOptions, "check">): Plugin {
  let options = given;
  let isServing = false;
  let failure: Error | undefined;
  const watchers: { close(): Promise<void> }[] = [];
  return {
    name: "ifmatch",
    configResolved({ root, command }) {
      options = { ...given, service: resolve(root, given.service), out: resolve(root, given.out) };
      isServing = command === "serve";
    },
    async buildStart() {
      if (isServing) return;
      const { error, files } = await attempt(options, this.meta.watchMode);
      for (const file of files) this.addWatchFile(file);
      if (error) this.error(error.message);
    },
    async configureServer({ ws, config }) {
      const showFailure = (): void => {
        if (failure)
          ws.send({
            type: "error",
            err: { message: failure.message, stack: "", plugin: "ifmatch", id: options.service },
          });
      };
      // A page that opens later must see it too.
      ws.on("connection", showFailure);
      const watcher = await watchService(options, ({ error }) => {
        // If the cure left the client as it was, no update would come to clear the overlay.
        if (failure && !error) ws.send({ type: "full-reload" });
        failure = error;
        if (error) config.logger.error(`[ifmatch] ${error.message}`);
        showFailure();
      });
      watchers.push(watcher);
    },
    // On a restart, Vite makes the new server before it closes the old one.
    async closeBundle() {
      if (this.environment.name === "client") await watchers.shift()?.close();
    },
  };
}
