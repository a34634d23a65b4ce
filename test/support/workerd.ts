import { Log, LogLevel, Miniflare, type MiniflareOptions } from "miniflare";

/** The oldest on which Workers have every Node module that the server imports. */
export const COMPATIBILITY_DATE = "2025-09-15";

/** Starts workerd on loopback. With `cf: false` and no telemetry, miniflare asks no outside host for anything. */
export function startWorkerd(options: MiniflareOptions): Miniflare {
  return new Miniflare({
    host: "127.0.0.1",
    cf: false,
    telemetry: { enabled: false },
    log: new Log(LogLevel.ERROR),
    modules: true,
    compatibilityDate: COMPATIBILITY_DATE,
    ...options,
  } as MiniflareOptions);
}
