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

  it("leaves a discard that could not reach the server in a form that its tab can finish", async () => {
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
    // The first release knows no withdrawal, and saves it. That is why the discard has to reject.
    const saved = (await database.titles()).filter((title) => title === "Discarded");
    expect(saved).toHaveLength(release.name === "86e8c6b" ? 1 : 0);
  });
});
