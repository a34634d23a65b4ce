import { resolve } from "node:path";
import { type GenerateOptions, generate } from "./generate.js";
import { watchService } from "./watch.js";

type ConfigFunction<Config> = (phase: string, context: never) => Config | Promise<Config>;

/**
 * Generates a client before each `next build`, and during `next dev` whenever the service or one of its imports changes.
 * Paths are relative to the folder that Next.js is run in. Put it around any other wrapper, since it gives a function.
 *
 * @example
 * export default withIfmatch({}, { service: "src/server/service.ts", out: "src/desk.gen.ts" });
 */
export function withIfmatch<Config extends object>(
  config: Config | ConfigFunction<Config>,
  given: Omit<GenerateOptions, "check">,
): (phase: string, context: unknown) => Promise<Config> {
  const options = { ...given, service: resolve(given.service), out: resolve(given.out) };
  return async (phase, context) => {
    // Next.js reads its configuration several times, and again in each worker, which inherits this variable.
    const done = (process.env.IFMATCH_GENERATED ?? "").split("\n");
    const task = `${phase} ${options.out}`;
    const isDue = !done.includes(task);
    if (isDue && phase === "phase-production-build") await generate(options);
    if (isDue) process.env.IFMATCH_GENERATED = [...done, task].join("\n");
    if (isDue && phase === "phase-development-server")
      await watchService(options, ({ error }) => error && console.error(`[ifmatch] ${error.message}`), {
        keepsAlive: false,
      });
    return typeof config === "function" ? (config as ConfigFunction<Config>)(phase, context as never) : config;
  };
}
