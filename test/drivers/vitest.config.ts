import { fileURLToPath } from "node:url";
import { mergeConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default mergeConfig(base, {
  test: {
    root: fileURLToPath(new URL("../..", import.meta.url)),
    // Under Bun, vitest would take zod's default export for the whole module.
    deps: { interopDefault: !process.versions.bun },
  },
});
