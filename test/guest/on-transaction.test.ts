import { TRPCError } from "@trpc/server";
import { sql } from "drizzle-orm";
import { beforeEach, describe, expect, it } from "vitest";
import { column, insert, refusal, rowsOf, save, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { needsUsualDriver } from "../support/needs.js";
import { hostOn, http, openService, syncedClient, trigger, VERSION, versionedTable } from "./existing.js";

const [ANN, BOB] = [{ id: "ann" }, { id: "bob" }];
const NOTES = `create table notes (id integer primary key, body text, ${VERSION}); insert into notes (id) values (1);`;

describe.each(dialects)("onTransaction on $name", (d) => {
  // Of the SQLite drivers, only better-sqlite3 can have the function through which these tests tell a trigger the user.
  if (d === sqlite) beforeEach(() => needsUsualDriver(d));

  const base = openService({ notes: versionedTable(d, "notes", { body: d.text() }) }).sync();

  /**
   * A hook that tells the database who is calling, and SQL that reads it back. SQLite has no settings, so there it is
   * a function of the host's connection.
   */
  let caller = null;
  const CALLER = d === sqlite ? "caller()" : "current_setting('app.user', true)";
  const tellCaller =
    d === sqlite
      ? ({ ctx, tx }) => void tx.get(sql`select set_caller(${ctx.user.id})`)
      : async ({ ctx, tx, defer }) =>
          d.run(tx.execute(sql`select set_config('app.user', ${ctx.user.id}, true)`), defer);
  async function start(script, service) {
    const app = await hostOn(d, script, service);
    if (d === sqlite) {
      app.db.$client.function("caller", () => caller);
      app.db.$client.function("set_caller", (id) => (caller = id));
    }
    return app;
  }

  it("runs before any row is read, by every route", async () => {
    const service = base
      .identity(({ ctx }) => ({ id: ctx.user.id }))
      .rules("notes", { scope: () => sql.raw(`${CALLER} = 'ann'`) })
      .onTransaction(tellCaller);
    const app = await start(NOTES, service);
    const routes = {
      load: (user) => rowsOf(app.plain(user), "notes"),
      generated: async (user) => (await (await app.client({ user })).notes.load()).rows,
      pull: async (user) => (await syncedClient(app, { user })).notes.list(),
      resources: async (user) => (await http(app, "GET", "/notes", { headers: as(user) })).body.rows,
      conflict: async (user) => {
        const { conflicts } = await refusal(app.plain(user), update("notes", { id: 1, version: 0 }, { body: "x" }));
        return conflicts.flatMap(({ store }) => store ?? []);
      },
    };
    for (const [route, read] of Object.entries(routes))
      expect([(await read(ANN)).length, (await read(BOB)).length], route).toEqual([1, 0]);
  });

  it("runs before handlers and writes, so that an audit trigger sees the user", async () => {
    const order = [];
    const service = base.rules("notes", { onInsert: () => void order.push("handler") }).onTransaction((given) => {
      order.push("hook");
      return tellCaller(given);
    });
    const audit = trigger(d, "audit", "after insert on notes", {
      statements: `insert into audit values (new.id, ${CALLER});`,
    });
    const app = await start(`${NOTES} create table audit (note integer, who text);`, service);
    await app.sql(audit);
    await save(app.plain(ANN), insert("notes", { id: 2 }));
    expect(order.slice(0, order.indexOf("handler") + 1).slice(-2)).toEqual(["hook", "handler"]);
    await http(app, "POST", "/notes", { headers: as(BOB), body: '{"id":3}' });
    expect(await column(app, "select who from audit order by note")).toEqual(["ann", "bob"]);
  });

  it("refuses the call with the TRPCError that it throws, and leaves the connection usable", async () => {
    const service = base.onTransaction(({ ctx }) => {
      if (ctx.user.id === "bob") throw new TRPCError({ code: "FORBIDDEN", message: "Not Bob." });
    });
    const app = await start(NOTES, service);
    expect((await failureOf(rowsOf(app.plain(BOB), "notes"))).data.code).toBe("FORBIDDEN");
    expect(await refusal(app.plain(BOB), insert("notes", { id: 2 }))).toMatchObject({ code: "FORBIDDEN" });
    await save(app.plain(ANN), insert("notes", { id: 3 }));
    expect(await column(app, "select id from notes order by id")).toEqual([1, 3]);
  });

  it("does not run for the host's own work, which has no caller", async () => {
    let calls = 0;
    const app = await start(
      NOTES,
      base.onTransaction(() => void calls++),
    );
    await app.host.prune({ before: new Date() });
    expect(calls).toBe(0);
  });

  it.runIf(!d.awaits)("must be synchronous on a driver that never waits", async () => {
    await expect(
      start(
        NOTES,
        base.onTransaction(async () => {}),
      ),
    ).rejects.toThrow(/synchronous/);
    const app = await start(
      NOTES,
      base.onTransaction(() => Promise.resolve()),
    );
    await refusal(app.plain(ANN), insert("notes", { id: 2 }));
    expect(String(app.errors[0]?.error)).toMatch(/synchronous/);
    expect(await column(app, "select id from notes")).toEqual([1]);
  });
});
