import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ifmatch } from "ifmatch/vite";
import { chromium } from "playwright-core";
import { createServer } from "vite";
import { expect, inject, it } from "vitest";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { freePort } from "../support/postgres-server.js";

const service = (field) => `
  import { integer, sqliteTable } from "drizzle-orm/sqlite-core";
  import { defineEntity, defineService } from "ifmatch/server";
  const notes = sqliteTable("notes", { id: integer().primaryKey(), version: integer().notNull().default(1) });
  export const pad = defineService("pad", { notes: defineEntity("Note", notes, { fields: { ${field}: { timestamp: true } } }) });`;

it("shows a definition's error in Vite's overlay, with or without an earlier client, and clears it", async () => {
  const root = scratchFolder();
  const write = (name, text) => writeFileSync(join(root, name), text);
  write("index.html", '<script type="module" src="/main.ts"></script>');
  write("main.ts", 'import { service } from "./pad.gen.js"; document.body.append("Loaded " + service.name);');
  write("service.ts", service("verison"));
  const port = await freePort();
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "silent",
    cacheDir: join(root, "cache"),
    server: { host: "127.0.0.1", port },
    plugins: [ifmatch({ service: "service.ts", out: "pad.gen.ts" })],
  });
  onCleanup(() => server.close());
  await server.listen();
  const browser = await chromium.connect(inject("browser"));
  onCleanup(() => browser.close());
  const page = await browser.newPage();
  const overlay = page.locator("vite-error-overlay");
  await page.goto(`http://127.0.0.1:${port}`);

  for (const mistake of ["verison", "vresion"]) {
    write("service.ts", service(mistake));
    await overlay.getByText(mistake).first().waitFor();
    write("service.ts", service("version"));
    await overlay.waitFor({ state: "detached" });
    await page.getByText("Loaded pad").waitFor();
    expect(await overlay.count()).toBe(0);
  }
});
