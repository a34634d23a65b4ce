import { memoryStorage } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it, vi } from "vitest";
import { z } from "zod";
import { hostOn, http, idsIn, syncedClient, VERSION, versionedTable } from "../guest/existing.js";
import { column, conflictsOf, insert, refusal, remove, rowsOf, save, update, WRITABLE } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, sqlite } from "../support/dialects.js";

const ids = (rows) => rows.map(({ id }) => id);
const version = { timestamp: true };

describe.each(dialects)("soft delete on $name", (d) => {
  const DATE = d === sqlite ? "integer" : "timestamptz";

  describe.each([
    { flag: "a date", type: d.date("gone"), ddl: DATE, alive: "gone is null", restored: null },
    {
      flag: "a boolean",
      type: d.boolean("gone").notNull().default(false),
      ddl: "boolean not null default false",
      alive: "gone = false",
      restored: false,
    },
  ])("by $flag", ({ type, ddl, alive, restored }) => {
    const teams = versionedTable(d, "teams", { name: d.text(), secret: d.text(), gone: type });
    const players = versionedTable(d, "players", { team_id: d.integer() });
    const secret = { exclude: true };
    const service = defineService("app", {
      teams: defineEntity("Team", teams, { fields: { version, secret, gone: { softDelete: true } } }),
      bin: defineEntity("Binned", teams, { fields: { version, secret } }),
      players: defineEntity("Player", players, { fields: { version } }),
    })
      .associations({ players: { team: { one: "teams", by: ["team_id"] } } })
      .rules("teams", { allow: WRITABLE })
      .rules("bin", { allow: ["update", "delete"] })
      .rules("players", { allow: WRITABLE })
      .sync();
    const script = `create table teams (id integer primary key, name text, secret text, gone ${ddl}, ${VERSION});
      create unique index one_name on teams (name) where ${alive};
      create table players (id integer primary key, team_id integer references teams, ${VERSION});
      insert into teams (id, name, secret) values (1, 'red', 's1'), (2, 'blue', 's2');
      insert into players (id, team_id) values (1, 1), (2, 2);`;
    const start = () => hostOn(d, script, service);
    async function startWithoutRed() {
      const app = await start();
      await save(app.trpc, remove("teams", { id: 1, version: 1 }));
      return app;
    }

    it("keeps the row, and hides it from loads, counts, includes, filters and first downloads", async () => {
      const app = await startWithoutRed();
      expect(await column(app, "select id from teams order by id")).toEqual([1, 2]);
      expect(await column(app, `select id from teams where ${alive}`)).toEqual([2]);
      expect(await app.trpc.teams.load.query({ count: true })).toMatchObject({ rows: [{ id: 2 }], total: 1 });
      expect(ids(await rowsOf(app.trpc, "players", { where: { team: { is: null } } }))).toEqual([1]);
      const loading = await app.client();
      await loading.players.load({ include: ["team"] });
      expect(idsIn(loading.teams)).toEqual([2]);
      expect(idsIn((await syncedClient(app)).teams)).toEqual([2]);
    });

    it("is a delete to a pull, and an insert once the bin restores the row", async () => {
      const app = await start();
      const [a, b] = [await syncedClient(app), await syncedClient(app)];
      a.teams.remove(a.teams.get(1));
      await a.submit();
      await b.sync();
      expect([idsIn(a.teams), idsIn(b.teams), idsIn(b.bin)]).toEqual([[2], [2], [1, 2]]);
      b.bin.update(b.bin.get(1), { gone: restored });
      await b.submit();
      await Promise.all([a.sync(), b.sync()]);
      expect([idsIn(a.teams), idsIn(b.teams)]).toEqual([
        [1, 2],
        [1, 2],
      ]);
      a.teams.update(a.teams.get(1), { name: "rose" });
      await a.submit();
    });

    it("follows a flag that plain SQL sets", async () => {
      const app = await start();
      const client = await syncedClient(app);
      await app.db.update(teams).set({ gone: restored === null ? new Date() : true });
      await client.sync();
      expect(idsIn(client.teams)).toEqual([]);
    });

    it("conflicts as a delete does, and ClientWins brings the same row back", async () => {
      const app = await start();
      const [editor, remover] = [await syncedClient(app), await syncedClient(app)];
      await save(app.trpc, remove("teams", { id: 1, version: 1 }));
      remover.teams.remove(remover.teams.get(1));
      editor.teams.update(editor.teams.get(1), { name: "rose" });
      expect(await conflictsOf(remover)).toEqual(["delete-delete"]);
      const { conflicts } = await failureOf(editor.submit());
      expect(conflicts).toMatchObject([{ kind: "update-delete", store: null }]);
      conflicts[0].resolve("ClientWins");
      await editor.submit();
      expect(await app.sql(`select id, name, secret from teams where ${alive} order by id`)).toEqual([
        { id: 1, name: "rose", secret: "s1" },
        { id: 2, name: "blue", secret: "s2" },
      ]);
      expect(editor.teams.get(1).version).toBeGreaterThan(2);
    });

    it("does not show a deleted row to a client that tries to replace it", async () => {
      const app = await start();
      const client = await syncedClient(app);
      await save(app.trpc, remove("teams", { id: 1, version: 1 }));
      client.teams.remove(client.teams.get(1));
      client.teams.add({ id: 1, name: "rose" });
      expect(await conflictsOf(client)).toEqual(["delete-delete"]);
      client.rejectChanges();
      expect(idsIn(client.teams)).toEqual([2]);
    });

    it("does not flag a row that has changed since it was seen", async () => {
      const app = await start();
      await app.sql("update teams set name = 'rose' where id = 1");
      const { conflicts } = await refusal(app.trpc, remove("teams", { id: 1, version: 1 }));
      expect(conflicts).toMatchObject([{ kind: "delete-update" }]);
      expect(ids(await rowsOf(app.trpc, "teams"))).toEqual([1, 2]);
    });

    it("refuses a new reference to the row, and a write to the flag", async () => {
      const app = await startWithoutRed();
      const orphan = await refusal(app.trpc, insert("players", { id: 3, team_id: 1 }));
      const missing = await refusal(app.trpc, insert("players", { id: 3, team_id: 99 }));
      expect([orphan.code, orphan.issues]).toEqual([missing.code, missing.issues]);
      const { message } = await refusal(app.trpc, update("teams", { id: 2, version: 1 }, { gone: restored }));
      expect(message).toContain("gone");
    });

    it("frees a value under a partial unique index, in the same changeset too", async () => {
      const app = await start();
      await save(app.trpc, insert("teams", { id: 3, name: "red" }), remove("teams", { id: 1, version: 1 }));
      expect(ids(await rowsOf(app.trpc, "teams"))).toEqual([2, 3]);
      const [binned] = await rowsOf(app.trpc, "bin", { where: { id: 1 } });
      const { issues } = await refusal(app.trpc, update("bin", binned, { gone: restored }));
      expect(issues).toMatchObject([{ change: 0 }]);
    });

    it("destroys nothing when a key is removed and added again at once", async () => {
      const app = await start();
      await save(app.trpc, remove("teams", { id: 1, version: 1 }), insert("teams", { id: 1, name: "rose" }));
      expect(await app.sql(`select name, secret from teams where id = 1 and ${alive}`)).toEqual([
        { name: "rose", secret: "s1" },
      ]);
    });

    it("takes flagged rows from clients that synced before the attribute was there", async () => {
      const without = defineService("app", {
        teams: defineEntity("Team", teams, { fields: { version, secret } }),
      }).sync();
      const [app, storage, syncSets] = [await hostOn(d, script, without), memoryStorage(), ["teams"]];
      await app.db.update(teams).set({ gone: restored === null ? new Date() : true });
      await (await syncedClient(app, { storage, syncSets })).close();
      await app.close();
      expect(idsIn((await syncedClient(await serve(service, app.store), { storage, syncSets })).teams)).toEqual([]);
    });

    it("deletes for good from the bin", async () => {
      const app = await startWithoutRed();
      const [binned] = await rowsOf(app.trpc, "bin", { where: { id: 1 } });
      await save(app.trpc, remove("players", { id: 1, version: 1 }), remove("bin", binned));
      expect(await column(app, "select id from teams")).toEqual([2]);
    });

    it("is a delete over HTTP", async () => {
      const app = await start();
      const headers = { "if-match": (await http(app, "GET", "/teams/1")).etag };
      expect((await http(app, "DELETE", "/teams/1", { headers })).status).toBe(204);
      expect((await http(app, "GET", "/teams/1")).status).toBe(404);
      expect((await http(app, "GET", "/bin/1")).status).toBe(200);
    });
  });

  describe("in a composition", () => {
    const orders = versionedTable(d, "orders", { note: d.text(), gone: d.date() });
    const child = (name, columns) =>
      d.table(name, { id: d.integer().primaryKey(), order_id: d.integer().notNull(), item: d.text(), ...columns });
    const [lines, stamps] = [child("lines", { gone: d.date() }), child("stamps")];
    const gone = { softDelete: true };
    const service = defineService("app", {
      orders: defineEntity("Order", orders, { fields: { version, gone } }),
      bin: defineEntity("Binned", orders, { fields: { version } }),
      lines: defineEntity("Line", lines, { fields: { gone } }),
      stamps: defineEntity("Stamp", stamps),
    })
      .associations({
        orders: {
          lines: { many: "lines", by: ["order_id"], composition: true },
          stamps: { many: "stamps", by: ["order_id"], composition: true },
        },
      })
      .rules("orders", { allow: WRITABLE })
      .rules("bin", { allow: ["update", "delete"] })
      .action("bin", "restore", z.void(), () => ({ gone: null }))
      .sync();
    const script = `create table orders (id integer primary key, note text, gone ${DATE}, ${VERSION});
      create table lines (id integer primary key, order_id integer not null references orders, item text, gone ${DATE});
      create table stamps (id integer primary key, order_id integer not null references orders, item text);
      insert into orders (id) values (1); insert into lines (id, order_id) values (1, 1), (2, 1); insert into stamps (id, order_id) values (1, 1);`;
    const shown = (client) => [client.orders, client.lines, client.stamps].map(idsIn);

    /** Line 1 is removed, and later the order. `other` has pulled between the two. */
    async function start() {
      const app = await hostOn(d, script, service);
      const client = await syncedClient(app);
      client.lines.remove(client.lines.get(1));
      await client.submit();
      const other = await syncedClient(app);
      expect(shown(other)).toEqual([[1], [2], [1]]);
      client.orders.remove(client.orders.get(1));
      await client.submit();
      return { app, client, other };
    }

    it("hides the children with their parent, and flags those that can be", async () => {
      const { app, other } = await start();
      await other.sync();
      expect(shown(other)).toEqual([[], [], []]);
      expect([await rowsOf(app.trpc, "lines"), await rowsOf(app.trpc, "stamps")]).toEqual([[], []]);
      expect(await column(app, "select id from lines where gone is not null order by id")).toEqual([1, 2]);
      expect(await column(app, "select id from stamps")).toEqual([1]);
    });

    it("restores the children that went with the parent, and not one that went before", async () => {
      const { app, client } = await start();
      await save(app.trpc, update("bin", (await rowsOf(app.trpc, "bin"))[0], { gone: null }));
      await client.sync();
      expect(shown(client)).toEqual([[1], [2], [1]]);
    });

    it("restores them by an action on the bin", async () => {
      const { client } = await start();
      client.bin.actions.restore(client.bin.get(1));
      await client.submit();
      await client.sync();
      expect(shown(client)).toEqual([[1], [2], [1]]);
    });

    it("leaves a child deleted that went in the same instant as its parent", async () => {
      const app = await hostOn(d, script, service);
      vi.useFakeTimers({ toFake: ["Date"] });
      onCleanup(vi.useRealTimers);
      await save(app.trpc, remove("lines", (await rowsOf(app.trpc, "lines"))[0]));
      await save(app.trpc, remove("orders", (await rowsOf(app.trpc, "orders"))[0]));
      await save(app.trpc, update("bin", (await rowsOf(app.trpc, "bin"))[0], { gone: null }));
      expect(ids(await rowsOf(app.trpc, "lines"))).toEqual([2]);
    });

    it("deletes them for good with their parent, from the bin", async () => {
      const { app } = await start();
      await save(app.trpc, remove("bin", (await rowsOf(app.trpc, "bin"))[0]));
      expect(
        await column(app, "select id from orders union all select id from lines union all select id from stamps"),
      ).toEqual([]);
    });

    describe.each([
      ["lines", 2],
      ["stamps", 1],
    ])("ClientWins on a deleted parent, and on one of its %s", (set, id) => {
      async function overrule(edit) {
        const { app, other } = await start();
        other.orders.update(other.orders.get(1), { note: "keep" });
        edit(other[set], other[set].get(id));
        await other.submit({ onConflict: "ClientWins" });
        return rowsOf(app.trpc, set);
      }

      it("keeps the child's edit", async () => {
        expect(await overrule((rows, row) => rows.update(row, { item: "mine" }))).toMatchObject([{ id, item: "mine" }]);
      });

      it("keeps the child's removal", async () => {
        expect(await overrule((rows, row) => rows.remove(row))).toEqual([]);
      });
    });

    it("leaves nothing to send after StoreWins on a parent and a child's removal", async () => {
      const { app, other } = await start();
      other.orders.update(other.orders.get(1), { note: "keep" });
      other.stamps.remove(other.stamps.get(1));
      await other.submit({ onConflict: "StoreWins" });
      expect([other.hasChanges, await column(app, "select id from stamps")]).toEqual([false, [1]]);
    });

    it.each([true, false])(
      "takes the children of a parent that is added again (in one changeset: %s)",
      async (isOne) => {
        const app = await hostOn(d, script, service);
        const client = await syncedClient(app);
        client.orders.remove(client.orders.get(1));
        if (!isOne) await client.enqueue();
        client.orders.add({ id: 1, note: "again" });
        client.lines.add({ id: 1, order_id: 1, item: "new" });
        client.stamps.add({ id: 1, order_id: 1, item: "new" });
        await client.submit();
        await client.sync();
        expect(shown(client)).toEqual([[1], [1, 2], [1]]);
        expect([client.lines.get(1).item, client.stamps.get(1).item]).toEqual(["new", "new"]);
      },
    );

    it("brings them back with ClientWins", async () => {
      const { app, other } = await start();
      other.orders.update(other.orders.get(1), { note: "keep" });
      await other.submit({ onConflict: "ClientWins" });
      await other.sync();
      expect(shown(other)).toEqual([[1], [2], [1]]);
      expect(shown(await syncedClient(app))).toEqual([[1], [2], [1]]);
    });
  });

  it.each([
    ["JSON", d.json(), /a boolean, a number, or a nullable date or text/],
    ["a date that is never null", d.date().notNull(), /a boolean, a number, or a nullable date or text/],
  ])("refuses a flag that is %s", (_, gone, message) => {
    const table = versionedTable(d, "teams", { gone });
    expect(() => defineEntity("Team", table, { fields: { gone: { softDelete: true } } })).toThrow(message);
  });
});
