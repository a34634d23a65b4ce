import { join } from "node:path";
import { discardChangeset } from "ifmatch/client";
import { beforeEach, describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { scratchFolder } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";
import { needsRelease, releases } from "./releases.js";
import { clientOf, padDatabase, serverOf, today } from "./versions.js";

describe.each(releases)("discardChangeset, beside $name", (release) => {
  beforeEach(() => {
    needsRelease(release);
    leaveOutIf(runsOn("bun"), "They share a client storage on better-sqlite3, which Bun cannot load.");
  });

  it("has its tab withdraw, and not send, what was discarded offline", async () => {
    const database = await padDatabase(sqlite);
    const server = await serverOf(today, database);
    const file = join(scratchFolder(), "client.sqlite");
    const open = (version) => clientOf(version, server, { storage: version.sqliteStorage(file) });
    const { client, network } = await open(today);
    await client.sync();
    client.notes.add({ title: "Discarded" });
    const { id } = await client.enqueue();
    network.isOffline = true;
    await failureOf(client.sync());
    expect((await failureOf(discardChangeset(client, id))).code).toBe("NETWORK");
    await client.close();

    const { client: old } = await open(release);
    await old.sync();
    expect(old.pending).toEqual([]);
    expect(await database.titles()).not.toContain("Discarded");
  });
});
