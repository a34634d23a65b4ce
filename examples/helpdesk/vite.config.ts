import { ifmatch } from "ifmatch/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [ifmatch({ service: "src/service.ts", out: "src/helpdesk.gen.ts" })],
});
