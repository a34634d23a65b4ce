import { dirname, resolve } from "node:path";
import type { ErrorPayload, Plugin } from "vite";
import { attempt, type GenerateOptions } from "./generate.js";
import { watchService } from "./watch.js";

const stem = (file: string): string => file.replace(/\.[cm]?[jt]sx?$/, "");

/**
 * Generates a client before each build, and during development whenever the service or one of its imports changes.
 * Paths are relative to Vite's root. A definition error fails the build, or shows in Vite's overlay.
 *
 * @example
 * export default { plugins: [ifmatch({ service: "src/service.ts", out: "src/helpdesk.gen.ts" })] };
 */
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
      const { error, sources } = await attempt(options, this.meta.watchMode);
      for (const file of sources.read) this.addWatchFile(file);
      if (error) this.error(error.message);
    },
    // Reached only for what Vite cannot find. Its own error, that the client is missing, would hide the reason.
    resolveId(source, importer) {
      if (failure && importer && stem(resolve(dirname(importer), source)) === stem(options.out))
        this.error(failure.message);
    },
    async configureServer({ ws, config }) {
      const overlay = ({ message }: Error): ErrorPayload => ({
        type: "error",
        err: { message, stack: "", plugin: "ifmatch", id: options.service },
      });
      ws.on("connection", (page) => failure && page.send(JSON.stringify(overlay(failure))));
      const watcher = await watchService(options, ({ error }) => {
        const hadFailed = failure !== undefined;
        failure = error;
        if (error) config.logger.error(`[ifmatch] ${error.message}`);
        // With no page open, Vite would keep the message for the next one, by when it may be untrue.
        if (!ws.clients?.size) return;
        if (error) ws.send(overlay(error));
        // If the cure left the client as it was, no update would come to clear the overlay.
        else if (hadFailed) ws.send({ type: "full-reload" });
      });
      watchers.push(watcher);
    },
    // On a restart, Vite makes the new server before it closes the old one.
    async closeBundle() {
      // Vite 5 has no environments, and calls this once.
      if ((this.environment?.name ?? "client") === "client") await watchers.shift()?.close();
    },
  };
}
