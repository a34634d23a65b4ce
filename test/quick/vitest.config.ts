import { defineConfig } from "vitest/config";
import { shared } from "../../vitest.config.js";
import { leftOutReporter } from "../support/left-out-reporter.js";

// Every test that stays in its own process and needs no PostgreSQL. Random and bulk tests do a fifth of their work.

/** The tests of tools, of processes and of PostgreSQL. They would leave by themselves, after a slow set-up. */
const NOT_LOADED = [
  "codegen/**",
  "crash/**",
  "docs/**",
  "example/**",
  "guest/small-heap*",
  "package/**",
  "postgres/**",
  "runtimes/workers*",
  "vite*",
];

export default defineConfig({
  test: {
    ...shared,
    exclude: [...shared.exclude, ...NOT_LOADED.map((each) => `test/${each}`)],
    globalSetup: [],
    setupFiles: [...shared.setupFiles, "test/quick/no-programs.ts"],
    env: { DIALECT: "sqlite", EFFORT: process.env.EFFORT ?? "0.2" },
    reporters: ["dot", leftOutReporter("counts")],
  },
});
