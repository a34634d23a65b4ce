import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { leftOutReporter } from "./test/support/left-out-reporter.js";

/** What the quick run and the runs on other drivers have in common with this one. */
export const shared = {
  root: fileURLToPath(new URL(".", import.meta.url)),
  include: ["test/**/*.test.{ts,tsx}"],
  exclude: ["test/browser/**", "**/node_modules/**"],
  globalSetup: ["test/support/global-setup.ts"],
  setupFiles: ["test/support/each-test.ts"],
  // The suites load the built package, as an application does.
  server: { deps: { external: [/\/dist\//, /\/\.tmp\/.*\.mjs$/] } },
  isolate: false,
  maxWorkers: "100%",
  // The default of one second is a race with a busy machine.
  expect: { poll: { timeout: 30_000 } },
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: { ...shared, reporters: ["default", leftOutReporter("names")] },
});
