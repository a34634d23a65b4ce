import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { column, VERSIONED, WRITABLE } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { clientFile } from "../support/generated.js";
import { bundleForRealm } from "./realm.js";

// The generated client, in a realm that has only what React Native has.

const tables = {
  notes: sqlite.table("notes", {
    id: sqlite.id(),
    body: sqlite.text(),
    version: sqlite.integer().notNull().default(1),
  }),
  files: sqlite.table("files", {
    id: sqlite
      .bytes()
      .primaryKey()
      .$defaultFn(() => Buffer.from([1])),
    content: sqlite.bytes(),
  }),
};
const service = defineService("pad", {
  notes: defineEntity("Note", tables.notes, { fields: { ...VERSIONED.fields, body: { merge: "text" } } }),
  files: defineEntity("File", tables.files, { concurrencyCheck: true }),
})
  .rules("notes", { allow: WRITABLE })
  .rules("files", { allow: WRITABLE })
  .sync();

const WHAT_HERMES_LACKS = `
  delete Array.prototype.toSorted; delete Array.fromAsync; delete Object.groupBy; delete Map.groupBy;
  delete Promise.withResolvers; delete String.prototype.isWellFormed; delete String.prototype.toWellFormed;
  delete Intl.Segmenter; delete globalThis.FinalizationRegistry; globalThis.window = globalThis;`;

/** It takes no reason, and its signal has neither `reason` nor `throwIfAborted`. */
class BareAbortController {
  signal = Object.assign(new EventTarget(), { aborted: false });
  abort() {
    if (this.signal.aborted) return;
    this.signal.aborted = true;
    this.signal.dispatchEvent(new Event("abort"));
  }
}

function streamingFetch(url, { signal, ...init }) {
  const request = new AbortController();
  signal.addEventListener("abort", () => request.abort());
  return fetch(url, { ...init, signal: request.signal });
}

/** It is built on XMLHttpRequest, so a reply comes only when it has ended, and has no `body`. */
async function bufferingFetch(url, init) {
  const response = await streamingFetch(url, init);
  const text = await response.text();
  return { status: response.status, headers: response.headers, json: async () => JSON.parse(text) };
}

async function start(globals = {}, options = {}) {
  const app = await startApp(sqlite, tables, service, { seed: "insert into notes (body) values ('one two three')" });
  const run = await bundleForRealm(readFileSync(fileURLToPath(clientFile(service)), "utf8"));
  const { createPadClient } = run(
    {
      ...{ setTimeout, clearTimeout, queueMicrotask, atob, btoa, Headers, TextEncoder },
      AbortController: BareAbortController,
      fetch: bufferingFetch,
      navigator: {},
      crypto: { getRandomValues: (bytes) => crypto.getRandomValues(bytes) },
      ...globals,
    },
    WHAT_HERMES_LACKS,
  );
  const pad = await createPadClient({ url: app.url, ...options });
  onCleanup(() => pad.close());
  return { ...app, pad };
}

describe("a client on React Native", () => {
  const fetch = () => new Promise(() => {});

  it("names the timeout when a request times out", async () => {
    const { pad } = await start({ fetch }, { timeout: 1 });
    expect((await failureOf(pad.notes.load())).message).toBe("The server did not answer within 1 ms.");
  });

  it("says so when it is closed during a request", async () => {
    let isSent = false;
    const { pad } = await start({
      fetch() {
        isSent = true;
        return fetch();
      },
    });
    const failure = failureOf(pad.notes.load());
    await expect.poll(() => isSent).toBe(true);
    await pad.close();
    expect((await failure).message).toBe("The client was closed before the server answered.");
  });

  it("saves bytes, and a row that has a temporary key of bytes", async () => {
    const app = await start();
    app.pad.files.add({ content: new Uint8Array(35) });
    await app.pad.submit();
    expect(await column(app, "select length(content) from files")).toEqual([35]);
  });

  it("merges a text", async () => {
    const app = await start();
    await app.pad.sync();
    app.pad.notes.update(app.pad.notes.get(1), { body: "ONE two three" });
    await app.sql("update notes set body = 'one two THREE'");
    await app.pad.submit({ onConflict: "Merge" });
    expect(await column(app, "select body from notes")).toEqual(["ONE two THREE"]);
  });

  it.each([
    ["polls, since its fetch cannot stream", {}, 20, false],
    [
      "streams with a fetch that can, and no TextDecoderStream",
      { fetch: streamingFetch, TextDecoder },
      3_600_000,
      true,
    ],
  ])("%s", async (_, globals, pollInterval, isLive) => {
    const { pad, sql } = await start(globals);
    pad.startSync({ pollInterval });
    await expect.poll(() => pad.notes.get(1)?.body).toBe("one two three");
    await expect.poll(() => pad.status.isLive).toBe(isLive);
    await sql("update notes set body = 'new'");
    await expect.poll(() => pad.notes.get(1).body).toBe("new");
  });
});
