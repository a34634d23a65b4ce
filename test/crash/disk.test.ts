import { execFileSync } from "node:child_process";
import { join } from "node:path";
import Database from "better-sqlite3";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { describe, expect, it } from "vitest";
import { edit, helpdesk } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { clientFile } from "../support/generated.js";

const { start, service } = helpdesk(sqlite);
const LARGE = "x".repeat(2 ** 20);

describe("a disk that will not take a write", () => {
  it("fails a save on a full server database with an error that says so, and saves it once there is room", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    app.db.$client.pragma("max_page_count = 1");
    edit(desk.tickets, 1, { title: "Changed" });
    desk.events.add({ text: LARGE });
    expect(await failureOf(desk.submit())).toMatchObject({
      retryable: true,
      message: expect.stringMatching(/is full/),
    });
    expect(await app.column("select title from tickets where id = 1")).toEqual(["Printer"]);

    app.db.$client.pragma("max_page_count = 100000");
    await desk.submit();
    expect(await app.column("select title from tickets where id = 1")).toEqual(["Changed"]);
    expect(await app.column("select length(text) from events")).toEqual([LARGE.length]);
  });

  it("keeps an edit while another process locks the client's file, sends nothing, and goes on afterwards", async () => {
    const app = await start();
    const file = join(scratchFolder(), "client.sqlite");
    const { desk } = await app.loaded({ storage: sqliteStorage(file) });
    await desk.flush();
    const other = new Database(file).exec("begin immediate");
    onCleanup(() => other.close());
    desk.events.add({ text: "Kept" });
    expect(await failureOf(desk.flush())).toMatchObject({ code: "STORAGE", message: expect.stringMatching(/locked/) });
    other.exec("rollback");
    await desk.submit();
    expect(await app.column("select text from events")).toEqual(["Kept"]);
  });

  // The operating system's limit on a file's size stands in for the end of the disk.
  it.skipIf(process.platform === "win32")(
    "tells a client whose disk is full, and keeps what it had stored",
    async () => {
      const app = await start();
      const file = join(scratchFolder(), "client.sqlite");
      const script = `
      import { sqliteStorage } from "ifmatch/client/sqlite";
      const { createDeskClient } = await import(process.argv[1]);
      const desk = await createDeskClient({ url: process.argv[2], storage: sqliteStorage(process.argv[3]) });
      desk.events.add({ text: "Stored" });
      await desk.enqueue();
      desk.events.add({ text: "x".repeat(2 ** 21) });
      const { code, message } = await desk.enqueue().catch((error) => error);
      console.log(JSON.stringify({ code, message, shown: desk.events.list().length }));`;
      const node = [process.execPath, "--input-type=module", "-e", script, clientFile(service), app.url, file];
      const output = execFileSync("sh", ["-c", 'ulimit -f 1000 && exec "$@"', "sh", ...node]);
      expect(JSON.parse(output)).toEqual({ code: "STORAGE", message: expect.stringMatching(/disk/), shown: 2 });

      await (await app.client({ storage: sqliteStorage(file) })).sync();
      expect(await app.column("select text from events")).toEqual(["Stored"]);
    },
  );
});
