import { join } from "node:path";
import { beforeEach, describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { scratchFolder } from "../support/cleanup.js";
import { DAY, shiftableClock } from "../support/days.js";
import { sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";
import { needsRelease, releases } from "./releases.js";
import { clientOf, padDatabase, serverOf, today } from "./versions.js";

describe.each(releases)("receiptDays, beside $name", (release) => {
  beforeEach(() => {
    needsRelease(release);
    leaveOutIf(runsOn("bun"), "They share a client storage on better-sqlite3, which Bun cannot load.");
  });

  async function start() {
    const clock = shiftableClock();
    const database = await padDatabase(sqlite);
    const old = await serverOf(release, database);
    const server = await serverOf(today, database, { receiptDays: 10 });
    const file = join(scratchFolder(), "client.sqlite");
    const open = (version) => clientOf(version, server, { storage: version.sqliteStorage(file) });
    async function loseReply(version) {
      const { client, network } = await open(version);
      await client.sync();
      client.notes.add({ title: "Once" });
      network.dropReply("submit");
      await failureOf(client.submit());
      await client.close();
      clock.add(11 * DAY);
    }
    const count = async () => (await database.titles()).filter((title) => title === "Once").length;
    return { old, server, open, loseReply, count };
  }

  it("keeps the receipts of its clients", async () => {
    const { server, open, loseReply, count } = await start();
    await loseReply(release);
    await server.host.prune();
    const { client } = await open(today);
    await client.submit();
    expect([await count(), client.pending]).toEqual([1, []]);
  });

  it("does not let its tab send again what today's has sent", async () => {
    const { server, open, loseReply, count } = await start();
    await loseReply(today);
    await server.host.prune();
    const { client: before } = await open(release);
    for (let tries = 0; tries < 2; tries++) expect((await failureOf(before.submit())).message).toContain("Reload");
    await before.close();
    const { client: fresh } = await open(today);
    await fresh.sync();
    await fresh.close();
    const { client: after } = await open(release);
    await after.submit();
    expect(await count()).toBe(1);
  });

  it("deletes none while its server is saving, and says so", async () => {
    const { old, server, open, loseReply, count } = await start();
    await loseReply(today);
    const { client: other } = await clientOf(today, old);
    other.notes.add({ title: "Other" });
    await other.submit();
    await server.host.prune();
    expect(server.reports).toEqual([expect.stringContaining("receiptDays")]);
    const { client, moveTo } = await open(today);
    moveTo(old);
    await client.submit();
    expect(await count()).toBe(1);
  });
});
