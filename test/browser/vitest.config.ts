import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: fileURLToPath(new URL("../..", import.meta.url)),
    include: ["test/browser/**/*.test.ts"],
    globalSetup: ["test/browser/global-setup.ts"],
    setupFiles: ["test/support/each-test.ts"],
    server: { deps: { external: [/\/dist\//] } },
    // Each test has a SQLite file of its own, whatever database the shell names.
    env: { DATABASE_URL: "" },
    expect: { poll: { timeout: 20_000 } },
    fileParallelism: false,
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
