import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { openEditor } from "ifmatch/client";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { stubIndexedDb } from "../storage/storages.js";
import { failureOf } from "../support/app.js";
import { scratchFolder } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { needsRelease, releases } from "./releases.js";
import { AFTER_CHAIN, leaveUnfinished, queueChain, VALUES } from "./story.js";
import { clientOf, freshRows, handovers, padDatabase, rowsOf, serverOf, today } from "./versions.js";

/** Gives a function that opens one storage with either version's code. Each dialect tries one kind. */
function sharedStorage(d) {
  if (d.name === "sqlite" && !runsOn("bun")) {
    const file = join(scratchFolder(), "client.sqlite");
    return (version) => version.sqliteStorage(file);
  }
  stubIndexedDb();
  const name = randomUUID();
  return (version) => version.indexedDbStorage(name);
}

for (const release of releases) {
  describe.each(dialects)(`tabs of ${release.name} and today on one storage, on $name`, (d) => {
    beforeEach(() => needsRelease(release));

    async function start() {
      const database = await padDatabase(d);
      const [server, storageOf] = [await serverOf(today, database), sharedStorage(d)];
      return { ...database, server, open: (version) => clientOf(version, server, { storage: storageOf(version) }) };
    }

    it("see each other's edits and saves", async () => {
      const { open, server, titles } = await start();
      const { client: fresh } = await open(today);
      await fresh.sync();
      const { client: old } = await open(release);
      fresh.notes.update(fresh.notes.get(1), { title: "From the new" });
      old.notes.update(old.notes.get(2), { title: "From the old" });
      for (const tab of [old, fresh]) {
        const both = [{ title: "From the new" }, { title: "From the old" }, {}];
        await vi.waitFor(() => expect(rowsOf(tab).notes).toMatchObject(both), 20_000);
      }
      const form = old.notes.get(1);
      await fresh.submit();
      await vi.waitFor(() => expect(old.hasChanges).toBe(false), 20_000);
      // The other tab's save was this device's own, so the form from before it meets no conflict.
      old.notes.update(form, { title: "Again" });
      await old.submit();
      expect(await titles()).toEqual(["Again", "From the old", "Third"]);
      const stored = await freshRows(server);
      await vi.waitFor(() => expect([rowsOf(old), rowsOf(fresh)]).toEqual([stored, stored]), 20_000);
    });

    it("leave an editor's kept and queued edits to today's, and conflict with its save", async () => {
      const { open, titles } = await start();
      const { client: fresh } = await open(today);
      await fresh.sync();
      const [queued, kept] = [openEditor(fresh), openEditor(fresh, { keep: "draft" })];
      kept.notes.update(kept.notes.get(2), { title: "Kept" });
      queued.notes.update(queued.notes.get(1), { title: "Queued" });
      await queued.enqueue();

      const { client: old } = await open(release);
      const form = old.notes.get(1);
      old.rejectChanges();
      old.notes.update(old.notes.get(3), { title: "From the old" });
      await old.submit();
      expect(await titles()).toEqual([form.title, "Second", "From the old"]);

      await kept.submit();
      await vi.waitFor(() => expect(old.notes.get(1).title).toBe("Queued"), 20_000);
      old.notes.update(form, { title: "Unseen" });
      expect((await failureOf(old.submit())).code).toBe("CONFLICT");
      expect(await titles()).toEqual(["Queued", "Kept", "From the old"]);
    });

    it.each(handovers(release))(
      "$second.name finishes what $first.name left in each state",
      async ({ first, second }) => {
        const { open, server, sql, titles } = await start();
        const left = await open(first);
        await leaveUnfinished(left.client, left.network, sql);
        const { client } = await open(second);
        expect(client.pending.map(({ state }) => state)).toEqual(["parked", "sent", "queued", "open"]);
        client.conflicts[0].resolve("Merge", { title: "Both" });
        await client.submit();
        expect(await titles()).toEqual(["Both", "Second", "New"]);
        expect(rowsOf(client).notes).toMatchObject([{}, { count: 5 }, VALUES]);
        await client.sync();
        expect([rowsOf(client), client.hasChanges]).toEqual([await freshRows(server), false]);
      },
    );

    describe.each(handovers(release).filter(({ first }) => first.hasLeanAnswers))(
      "after a tab of $first.name",
      ({ first, second }) => {
        it.each([
          { since: "nothing has happened", happen: () => {}, conflicts: 0 },
          {
            since: "the receipt was pruned",
            happen: ({ server }) => server.host.prune({ before: new Date(Date.now() + 1000) }),
            conflicts: 0,
          },
          {
            since: "someone else has written",
            happen: ({ sql }) => sql("update notes set count = 7 where id = 1"),
            conflicts: 1,
          },
        ])("the other retries a save whose lean answer was lost, when $since since", async ({ happen, conflicts }) => {
          const app = await start();
          const left = await app.open(first);
          await left.client.sync();
          left.client.notes.update(left.client.notes.get(1), { title: "Mine", ...VALUES });
          left.client.notes.add({ title: "New", ...VALUES });
          left.network.dropReply("submit");
          await failureOf(left.client.submit());
          expect(left.network.messages("submit")).toMatchObject([{ lean: true }]);
          left.client.notes.update(left.client.notes.get(1), { title: "Later" });
          await left.client.close();
          await happen(app);

          const { client } = await app.open(second);
          await client.submit().catch((error) => expect(error.code).toBe("CONFLICT"));
          expect(client.conflicts).toHaveLength(conflicts);
          for (const conflict of client.conflicts) {
            expect(conflict).toMatchObject({ original: { title: "Mine", ...VALUES }, store: { count: 7 } });
            conflict.resolve("Merge");
          }
          await client.submit();
          expect(await app.titles()).toEqual(["Later", "Second", "Third", "New"]);
          expect(rowsOf(client).notes).toEqual((await freshRows(app.server)).notes);
        });
      },
    );

    describe.each(handovers(release).filter(({ first }) => first.hasBatches))(
      "after a tab of $first.name",
      ({ first, second }) => {
        it.each([
          { lost: "reply", lose: (network) => network.dropReply("submit") },
          {
            lost: "request",
            lose: (network) => network.once("submit", () => Promise.reject(new TypeError("fetch failed"))),
          },
        ])("the other finishes a batch whose $lost was lost", async ({ lose }) => {
          const { open, server } = await start();
          const left = await open(first);
          await left.client.sync();
          await queueChain(left.client);
          lose(left.network);
          await failureOf(left.client.submit());
          expect(left.client.pending.map(({ state }) => state)).toEqual(["sent", "sent", "sent"]);
          await left.client.close();

          const { client } = await open(second);
          await client.submit();
          expect(rowsOf(client)).toMatchObject(AFTER_CHAIN);
          expect([rowsOf(client), client.hasChanges]).toEqual([await freshRows(server), false]);
        });
      },
    );
  });
}
