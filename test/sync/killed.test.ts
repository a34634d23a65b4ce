import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { helpdesk } from "../client/desk.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { clientSource } from "../support/generated.js";

describe.each(dialects)("a device that keeps being killed on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it("edits offline, loses a reply, meets a conflict, resolves it and converges", async () => {
    const [app, folder] = [await start(synced), scratchFolder()];
    const generated = join(folder, "desk.mjs");
    writeFileSync(generated, transformSync(clientSource(synced), { loader: "ts" }).code);
    async function run(step) {
      const settings = [pathToFileURL(generated).href, app.url, join(folder, "device.sqlite"), step];
      const device = fork(new URL("device.mjs", import.meta.url), settings, { execArgv: [] });
      onCleanup(() => device.kill("SIGKILL"));
      const exit = once(device, "exit");
      const [message] = await Promise.race([once(device, "message"), exit]);
      device.kill("SIGKILL");
      expect((await exit)[1]).toBe("SIGKILL");
      return message;
    }

    expect(await run("edit offline")).toBe("NETWORK");
    await app.sql("update tickets set title = 'Theirs', priority = 7 where id = 1; delete from tickets where id = 2");
    expect(await run("send, and die before the reply")).toBe(200);
    expect(await run("reconnect")).toEqual([{ kind: "update-update", overlap: ["title"] }]);
    const final = await run("resolve");

    const { desk } = await app.loaded();
    expect(final).toEqual([false, desk.tickets.list(), desk.comments.list(), desk.events.list()]);
    const modem = desk.tickets.list().at(-1);
    expect(final.slice(1)).toMatchObject([
      [{ title: "Ours", note: "Offline", priority: 7 }, { title: "Router" }, { title: "Modem" }],
      [{ body: "Jammed" }, { body: "Slow", ticketId: modem.id }],
      [{ text: "Not sealed" }],
    ]);
  });
});
