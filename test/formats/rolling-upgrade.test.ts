import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { releases } from "./releases.js";
import { AFTER_CHAIN, queueChain, USER, VALUES } from "./story.js";
import { clientOf, freshRows, handovers, needsServerOf, padDatabase, rowsOf, serverOf, today } from "./versions.js";

const CLIENTS = [...releases.filter(({ isMissing }) => !isMissing), today];

/** The server that takes a request in this handover, and the one that is asked again. */
const inOrder = ({ first }, old, fresh) => (first === today ? [fresh, old] : [old, fresh]);

for (const release of releases) {
  const hasOlderTables = release.tableFormat < today.tableFormat;

  describe.each(dialects)(`a server of ${release.name} beside today's, on $name`, (d) => {
    async function start() {
      needsServerOf(release, d);
      const database = await padDatabase(d);
      return { ...database, old: await serverOf(release, database), upgrade: () => serverOf(today, database) };
    }

    it("goes on saving while the new one starts and upgrades the tables", async () => {
      const { old, upgrade, sql } = await start();
      const { client } = await clientOf(release, old);
      await client.sync();
      let [saves, savesAfter, isUpgraded] = [0, 0, false];
      const upgraded = upgrade().finally(() => {
        isUpgraded = true;
      });
      for (; savesAfter < 3; saves++) {
        if (isUpgraded) savesAfter++;
        client.notes.actions.raise(client.notes.get(2), 1);
        await client.submit();
      }
      expect(await sql("select count from notes where id = 2")).toEqual([{ count: saves }]);
      expect(await sql("select value from _ifmatch_meta where name = 'format'")).toEqual([{ value: "2" }]);
      expect([old.reports, (await upgraded).reports]).toEqual([[], []]);
    });

    it.each(CLIENTS)("keeps a client of $name in step, whichever server it reaches", async (version) => {
      const { old, upgrade, sql } = await start();
      const { client, moveTo } = await clientOf(version, old);
      await client.sync();
      await sql("delete from notes where id = 3");
      const fresh = await upgrade();
      for (const [turn, server] of [old, fresh, old, old, fresh].entries()) {
        moveTo(server);
        // One row leaves the scope and one enters it. The long title is one that the log leaves out of an old row.
        await sql(`update notes set title = '${"long ".repeat(1000)}${turn}' where id in (2, 4);
        update notes set team = 3 - team where id in (2, 4)`);
        await client.sync();
        expect(rowsOf(client)).toEqual(await freshRows(fresh));
        client.steps.add({ noteId: 1, label: `Turn ${turn}` });
        await client.submit();
      }
      expect([client.steps.list().length, old.reports, fresh.reports]).toEqual([6, [], []]);
    });

    it("leaves the new one its floors and its spent ids", async () => {
      const { old, upgrade, sql } = await start();
      const { client, network } = await clientOf(release, old);
      await client.sync();
      client.notes.update(client.notes.get(2), { title: "Refused" });
      await sql("update notes set version = 50 where id = 2; delete from notes where id = 2");
      await failureOf(client.submit());
      const fresh = await upgrade();
      await sql("insert into notes (id, title) values (2, 'Again')");
      expect(await sql("select version from notes where id = 2")).toEqual([{ version: 51 }]);

      // A late copy of the refused request gets no answer, and no new judgement.
      const { sent } = network.log.find(({ procedure }) => procedure === "submit");
      const headers = { ...as(USER), "content-type": "application/json" };
      const { result } = await (
        await fetch(`${fresh.url}/pad.$packed.submit`, { method: "POST", headers, body: sent })
      ).json();
      expect(JSON.parse(result.data.json)).not.toHaveProperty("answer");
    });

    describe.each(CLIENTS)("answers the retry of a client of $name", (version) => {
      it.each(handovers(release))("whose save the server of $first.name took", async (handover) => {
        const { old, upgrade, titles } = await start();
        const fresh = await upgrade();
        const [taker, other] = inOrder(handover, old, fresh);
        const { client, network, moveTo } = await clientOf(version, taker);
        await client.sync();
        // A lean answer has `count` for the first of these rows, and not for the second.
        client.notes.actions.raise(client.notes.get(2), 5);
        client.notes.update(client.notes.get(1), { title: "Mine", ...VALUES });
        client.notes.add({ title: "New", ...VALUES });
        network.dropReply("submit");
        await failureOf(client.submit());
        client.notes.update(client.notes.get(1), { title: "Later" });
        const settled = [];
        client.onSettled((each) => settled.push(each));
        moveTo(other);
        await client.sync();
        // The open edit now stands on the saved row, and has all of its fields.
        expect(client.notes.get(1)).toMatchObject({ title: "Later", count: 0, version: 2 });
        await client.submit();
        expect(await titles()).toEqual(["Later", "Second", "Third", "New"]);
        expect(rowsOf(client)).toEqual(await freshRows(fresh));
        expect(settled[0].saved.map(({ row }) => row)).toMatchObject([
          { title: "Second", count: 5, due: null },
          { title: "Mine", count: 0, ...VALUES },
          { title: "New", count: 0, ...VALUES },
        ]);
      });

      // With no action and only plain values, today's server has PostgreSQL put the receipt together.
      it.each(handovers(release))("whose plain edits the server of $first.name took", async (handover) => {
        const { old, upgrade, titles } = await start();
        const fresh = await upgrade();
        const [taker, other] = inOrder(handover, old, fresh);
        const { client, network, moveTo } = await clientOf(version, taker);
        await client.sync();
        client.notes.update(client.notes.get(1), { title: "Mine" });
        client.notes.update(client.notes.get(2), { due: VALUES.due });
        network.dropReply("submit");
        await failureOf(client.submit());
        client.notes.update(client.notes.get(1), { title: "Later" });
        moveTo(other);
        await client.submit();
        expect(await titles()).toEqual(["Later", "Second", "Third"]);
        expect(rowsOf(client)).toEqual(await freshRows(fresh));
      });
    });

    const withSideEffects = handovers(release).filter(({ first }) => first.hasSideEffects);
    it.each(withSideEffects)(
      "does not take a client back to the side effects in a receipt of $first.name",
      async (handover) => {
        const { old, upgrade, sql } = await start();
        const effect = "update notes set count = 1 where id = 3;";
        await sql(
          d.name === "sqlite"
            ? `create trigger effect after insert on steps begin ${effect} end; select 1`
            : `create function effect() returns trigger language plpgsql as 'begin ${effect} return null; end';
           create trigger effect after insert on steps execute function effect()`,
        );
        const [taker, other] = inOrder(handover, old, await upgrade());
        const { client, network, moveTo } = await clientOf(today, taker);
        await client.sync();
        client.steps.add({ noteId: 1, label: "Cause" });
        network.dropReply("submit");
        await failureOf(client.submit());
        expect(network.log.at(-1).received).toContain("effects");
        await sql("update notes set count = 2 where id = 3");
        await client.notes.load();
        moveTo(other);
        await client.submit();
        expect(client.notes.get(3).count).toBe(2);
      },
    );

    const withBatches = handovers(release).filter(({ first }) => first.hasBatches);
    it.each(withBatches)("finishes a batch that the server of $first.name took", async (handover) => {
      const { old, upgrade } = await start();
      const fresh = await upgrade();
      const [taker, other] = inOrder(handover, old, fresh);
      const { client, network, moveTo } = await clientOf(today, taker);
      await client.sync();
      await queueChain(client);
      network.dropReply("submit");
      await failureOf(client.submit());
      moveTo(other);
      await client.submit();
      expect(rowsOf(client)).toMatchObject(AFTER_CHAIN);
      expect([rowsOf(client), client.hasChanges]).toEqual([await freshRows(fresh), false]);
    });

    it("shares its tables with a new one that may not install", async () => {
      const database = await start();
      const fresh = await serverOf(today, database, { install: false });
      const { client } = await clientOf(today, fresh);
      await client.sync();
      await queueChain(client);
      await client.submit();
      await database.sql("update notes set title = 'Pulled' where id = 1; update notes set team = 2 where id = 3");
      await client.sync();
      expect(client.notes.list()).toMatchObject([{ title: "Pulled" }, { count: 115 }, { title: "Newer" }]);
      expect(rowsOf(client)).toEqual(await freshRows(await serverOf(release, database)));
      const why = hasOlderTables ? `they have format ${release.tableFormat}` : "those of an earlier ifmatch";
      expect(fresh.reports).toEqual([expect.stringContaining(why)]);
    });

    if (hasOlderTables)
      it("cannot start again, and leaves the tables to the new one", async () => {
        const database = await start();
        await database.upgrade();
        expect(await failureOf(serverOf(release, database))).toMatchObject({ code: "UNSUPPORTED_VERSION" });
        expect((await serverOf(today, database, { install: false })).reports).toEqual([]);
      });
    else
      it.each([true, false])("starts again after the new one, as in a rollback, with install %s", async (install) => {
        const database = await start();
        const fresh = await database.upgrade();
        const { client, moveTo } = await clientOf(today, fresh);
        await client.sync();
        await queueChain(client);
        await client.submit();
        const restarted = await serverOf(release, database, { install });
        moveTo(restarted);
        await client.sync();
        expect(rowsOf(client)).toMatchObject(AFTER_CHAIN);
        const warnings = [expect.stringContaining("does not fit its table's")];
        expect([rowsOf(client), restarted.reports]).toEqual([await freshRows(fresh), warnings]);

        client.steps.add({ noteId: 1, label: "After the rollback" });
        await client.submit();
        await database.sql("delete from notes where id = 3");
        await client.sync();
        expect(rowsOf(client)).toEqual(await freshRows(fresh));
        expect((await database.upgrade()).reports).toEqual([]);
      });
  });
}
