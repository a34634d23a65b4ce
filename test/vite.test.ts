import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ifmatch } from "ifmatch/vite";
import { JSDOM } from "jsdom";
import { build, createServer } from "vite";
import { describe, expect, it } from "vitest";
import { onCleanup, scratchFolder } from "./support/cleanup.js";
import { freePort } from "./support/postgres-server.js";

const tables = (column = "body") => `
  import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
  export const notes = sqliteTable("notes", { id: integer().primaryKey(), ${column}: text() });`;
const service = ({ entity = "Note", options = "{}", from = "./db/tables.js" } = {}) => `
  import { defineEntity, defineService } from "ifmatch/server";
  import { notes } from "${from}";
  export const pad = defineService("pad", { notes: defineEntity("${entity}", notes, ${options}) });`;
const BROKEN = service({ options: "{ fields: { missing: { timestamp: true } } }" });

const poll = (read) => expect.poll(read, { timeout: 60_000, interval: 25 });

function project(files = {}) {
  const root = scratchFolder();
  const write = (name, text) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  };
  const all = {
    "index.html": '<script type="module" src="/main.ts"></script>',
    "main.ts": 'import { service } from "./pad.gen.js"; console.log(service);',
    "server/service.ts": service(),
    "server/db/tables.ts": tables(),
    ...files,
  };
  for (const [name, text] of Object.entries(all)) if (text) write(name, text);
  const out = join(root, "pad.gen.ts");
  const logged = [];
  const quiet = () => {};
  const config = {
    root,
    configFile: false,
    logLevel: "silent",
    cacheDir: join(root, "cache"),
    customLogger: {
      info: quiet,
      warn: quiet,
      warnOnce: quiet,
      clearScreen: quiet,
      hasErrorLogged: quiet,
      error: (text) => logged.push(text),
    },
    optimizeDeps: { noDiscovery: true },
    plugins: [ifmatch({ service: "server/service.ts", out: "pad.gen.ts" })],
  };
  return { root, write, config, logged, client: () => (existsSync(out) ? readFileSync(out, "utf8") : "") };
}

/** Vite sets NODE_ENV for the whole process, which other suites share. */
function restoreNodeEnv() {
  const { NODE_ENV } = process.env;
  onCleanup(() => Object.assign(process.env, { NODE_ENV }));
}

async function develop(files, options) {
  restoreNodeEnv();
  const made = project(files);
  const port = await freePort();
  const server = await createServer({ ...made.config, server: { host: "127.0.0.1", port, ...options } });
  onCleanup(() => server.close());
  if (!options?.middlewareMode) await server.listen();

  /** What a page that opens now is told. */
  async function openPage() {
    const { window } = new JSDOM("", { url: `http://127.0.0.1:${port}` });
    onCleanup(() => window.close());
    const [messages, marks] = [[], []];
    const socket = new window.WebSocket(`ws://127.0.0.1:${port}/?token=${server.config.webSocketToken}`, "vite-hmr");
    socket.onmessage = ({ data }) => (data.includes("test:mark") ? marks : messages).push(JSON.parse(data));
    await poll(() => messages[0]?.type).toBe("connected");
    // Messages keep their order, so all that the page was told as it opened has come before this one.
    server.ws.send("test:mark");
    await poll(() => marks).not.toEqual([]);
    return messages;
  }
  return { ...made, server, openPage };
}

describe("vite build", () => {
  it("generates the client before it is imported, and bundles nothing of the server", async () => {
    restoreNodeEnv();
    const { config, client } = project();
    const { output } = await build({ ...config, build: { write: false } });
    expect(client()).toContain("interface Note ");
    const ids = output.flatMap((chunk) => chunk.moduleIds ?? []);
    expect(ids.filter((id) => /pad\.gen|drizzle|dist\/server|zod/.test(id))).toEqual([
      expect.stringContaining("pad.gen"),
    ]);
  });

  it("fails with the definition's error and its place", async () => {
    restoreNodeEnv();
    const { config, client } = project({ "server/service.ts": BROKEN });
    await expect(build(config)).rejects.toThrow(/missing[\s\S]*service\.ts:4/);
    expect(client()).toBe("");
  });

  it("builds again under --watch when an import changes, and after an error", async () => {
    restoreNodeEnv();
    const { config, write, root } = project();
    const watcher = await build({
      ...config,
      build: { watch: {}, rollupOptions: { output: { entryFileNames: "main.js" } } },
    });
    onCleanup(() => watcher.close());
    const events = [];
    watcher.on("event", ({ code }) => events.push(code));
    const bundle = () => (events.at(-1) === "END" ? readFileSync(join(root, "dist/main.js"), "utf8") : "");
    await poll(bundle).toContain("body");
    write("server/db/tables.ts", "export const = ;");
    await poll(() => events).toContain("ERROR");
    await poll(() => events.at(-1)).toMatch(/ERROR|END/);
    write("server/db/tables.ts", tables("heading"));
    await poll(bundle).toContain("heading");
  });
});

describe("vite dev", () => {
  it("serves a new client when the service, or a file that it imports, changes", async () => {
    const { server, write, client, openPage } = await develop();
    const served = async () => (await server.transformRequest("/pad.gen.ts")).code;
    expect(await served()).toContain("Note");
    const page = await openPage();
    write("server/service.ts", service({ entity: "Memo" }));
    await poll(served).toContain("Memo");
    write("server/db/tables.ts", tables("heading"));
    await poll(client).toContain("heading");
    await poll(() => page.at(-1).type).toBe("full-reload");
  });

  it("follows an import that is added later, plain JavaScript, and saves that rename", async () => {
    const { root, write, client } = await develop({ "common/tables.mjs": tables("first") });
    write("server/service.ts", service({ from: "../common/tables.mjs" }));
    await poll(client).toContain("first");
    for (const column of ["second", "third"]) {
      write("common/draft", tables(column));
      renameSync(join(root, "common/draft"), join(root, "common/tables.mjs"));
      await poll(client).toContain(column);
    }
  });

  it("shows an error in the overlay, keeps the last client, and clears it even if the client is as it was", async () => {
    const { write, client, logged, openPage } = await develop();
    const [page, before] = [await openPage(), client()];
    write("server/service.ts", BROKEN);
    await poll(() => page.at(-1)).toMatchObject({
      type: "error",
      err: { plugin: "ifmatch", message: expect.stringContaining("missing") },
    });
    expect([client(), logged]).toEqual([before, [expect.stringContaining("missing")]]);
    write("server/service.ts", service());
    await poll(() => page.at(-1).type).toBe("full-reload");
  });

  it("starts with a broken service, and tells each page that opens, once", async () => {
    const { openPage } = await develop({ "server/service.ts": BROKEN });
    for (const page of [await openPage(), await openPage()]) {
      await poll(() => page.at(-1).type).toBe("error");
      expect(page.map(({ type }) => type)).toEqual(["connected", "error"]);
    }
  });

  it("gives a page that asks for a client which could not be generated the reason", async () => {
    const { server } = await develop({ "server/service.ts": BROKEN });
    await expect(server.transformRequest("/main.ts")).rejects.toThrow(/Note.*missing/);
  });

  it("leaves a page with no error that was cured before it opened", async () => {
    const { write, client, openPage } = await develop({ "server/service.ts": BROKEN });
    write("server/service.ts", service());
    await poll(client).toContain("Note");
    const page = await openPage();
    // The client is written a moment before the plugin hears of the cure. A page that opens then is reloaded.
    await poll(() => page.at(-1).type).not.toBe("error");
  });

  it.each([
    [
      "the service",
      { "server/service.ts": null, "server/db/tables.ts": null },
      { "server/db/tables.ts": tables(), "server/service.ts": service() },
    ],
    ["an import, in a new folder", { "server/db/tables.ts": null }, { "server/db/tables.ts": tables() }],
    [
      "an import, in another folder",
      { "server/service.ts": service({ from: "../lib/tables.js" }), "lib/other.ts": "\n" },
      { "lib/tables.ts": tables() },
    ],
  ])("recovers when what was missing is created: %s", async (_, files, created) => {
    const { write, client, logged } = await develop(files);
    expect(logged).toHaveLength(1);
    for (const [name, text] of Object.entries(created)) write(name, text);
    await poll(client).toContain("Note");
  });

  it("recovers from a fault that lay two imports deep from the start", async () => {
    const { write, client } = await develop({
      "server/db/tables.ts": 'export * from "../../lib/tables.js";',
      "lib/tables.ts": "export const = ;",
    });
    write("lib/tables.ts", tables());
    await poll(client).toContain("Note");
  });

  it("goes on watching a folder that is deleted and made again, as a checkout does", async () => {
    const { root, write, client, logged } = await develop();
    rmSync(join(root, "server/db"), { recursive: true });
    await poll(() => logged).toHaveLength(1);
    write("server/db/tables.ts", tables("first"));
    await poll(client).toContain("first");
    write("server/db/tables.ts", tables("second"));
    await poll(client).toContain("second");
  });

  it("goes on watching after a restart, and stops when the server closes", async () => {
    const { server, write, client } = await develop();
    await server.restart();
    write("server/db/tables.ts", tables("first"));
    await poll(client).toContain("first");
    await server.close();
    write("server/db/tables.ts", tables("second"));
    // A watcher that had gone on would have had the time that another takes for a start and a change.
    const other = await develop();
    other.write("server/db/tables.ts", tables("second"));
    await poll(other.client).toContain("second");
    expect(client()).not.toContain("second");
  });

  it("works as middleware with no socket", async () => {
    const { write, client } = await develop({ "server/service.ts": BROKEN }, { middlewareMode: true, ws: false });
    write("server/service.ts", service());
    await poll(client).toContain("Note");
  });
});
