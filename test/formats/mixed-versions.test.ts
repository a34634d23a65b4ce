import { describe, expect, it, vi } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { needsRelease, releases } from "./releases.js";
import { AFTER_CHAIN, converse, queueChain, VALUES } from "./story.js";
import { clientOf, freshRows, needsServerOf, padDatabase, rowsOf, serverOf, today } from "./versions.js";

const PAIRS = releases.flatMap((release) => [
  { ofClient: release, ofServer: today },
  { ofClient: today, ofServer: release },
]);

for (const { ofClient, ofServer } of PAIRS) {
  const name = `a client of ${ofClient.name} with a server of ${ofServer.name}`;
  describe.each(dialects)(`${name}, on $name`, (d) => {
    async function start() {
      needsRelease(ofClient);
      needsServerOf(ofServer, d);
      const database = await padDatabase(d);
      const server = await serverOf(ofServer, database);
      return { ...database, server, ...(await clientOf(ofClient, server)) };
    }

    it("loads, saves, meets a conflict and merges it", async () => {
      const { client, server, sql, titles } = await start();
      expect(await converse(client, sql)).toMatchObject({
        page: { rows: [{ title: "First" }, { title: "Second" }], total: 3 },
        saved: [
          { row: { title: "New", ...VALUES } },
          { row: { label: "Follow up" } },
          { row: { count: 5 } },
          { row: null },
        ],
        kind: "update-update",
        store: { title: "Theirs" },
        echo: VALUES.due,
      });
      client.conflicts[0].resolve("Merge", { title: "Both" });
      await client.submit();
      await client.sync();
      expect(await titles()).toEqual(["Both", "Second", "New"]);
      expect([rowsOf(client), server.reports]).toEqual([await freshRows(server), []]);
    });

    it("follows other writers live, as rows change, go, and enter and leave its scope", async () => {
      const { client, sql } = await start();
      client.startSync();
      await vi.waitFor(() => expect([client.status.isLive, client.notes.list().length]).toEqual([true, 3]), 20_000);
      await sql(`update notes set title = 'Changed' where id = 1; delete from notes where id = 2;
        update notes set team = 3 - team where id in (3, 4)`);
      const titles = () => rowsOf(client).notes.map(({ title }) => title);
      await vi.waitFor(() => expect(titles()).toEqual(["Changed", "Hidden"]), 20_000);
    });

    it.each(["arrives", "is lost"])("sends a queue once when the first reply %s", async (fate) => {
      const { client, network, server } = await start();
      await client.sync();
      await queueChain(client);
      if (fate === "is lost") {
        network.dropReply("submit");
        await failureOf(client.submit());
      }
      await client.submit();
      expect(rowsOf(client)).toMatchObject(AFTER_CHAIN);
      expect([rowsOf(client), client.hasChanges]).toEqual([await freshRows(server), false]);
    });
  });
}
