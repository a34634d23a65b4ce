import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { ifmatch } from "ifmatch/vite";
import { build, createServer, type InlineConfig } from "vite";

const out = "src/vite/shop.gen.ts";
const config = (): InlineConfig => ({
  logLevel: "error",
  plugins: [ifmatch({ service: "src/libsql/service.ts", out })],
  build: { write: false, target: "es2022", rollupOptions: { input: out } },
  server: { host: "127.0.0.1", port: 0 },
});

await build(config());

rmSync(out);
const server = await createServer(config());
assert.ok(existsSync(out));
// The process ends only if this closes the plugin's watcher.
await server.close();
