import { defineConfig } from "vitest/config";
import { shared } from "../../vitest.config.js";
import { leftOutReporter } from "../support/left-out-reporter.js";

export default defineConfig({
  test: {
    ...shared,
    // Under Bun, vitest would take zod's default export for the whole module.
    deps: { interopDefault: !process.versions.bun },
    reporters: ["default", leftOutReporter("counts")],
  },
});
