import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { column, insert, refusal, remove, rowsOf, save, update, VERSIONED, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";
import { postgres as d } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { http, idsIn, syncedClient, VERSION, versionedTable } from "./existing.js";
import { grantByDefault, ownedDatabase } from "./postgres-sessions.js";

const [ANN, BOB] = [{ id: "ann" }, { id: "bob" }];
/** Ann's keys are long, so that they can be looked for in all that Bob receives. */
const [FIRST, SECOND] = [987654321, 987654322];

const base = defineService("app", {
  notes: defineEntity("Note", versionedTable(d, "notes", { author: d.text(), body: d.text() }), VERSIONED),
  steps: defineEntity(
    "Step",
    d.table("steps", { id: d.integer().primaryKey(), note: d.integer().notNull(), body: d.text() }),
  ),
  remarks: defineEntity("Remark", versionedTable(d, "remarks", { note: d.integer(), author: d.text() }), VERSIONED),
})
  .associations({
    notes: { steps: { many: "steps", by: ["note"], composition: true }, remarks: { many: "remarks", by: ["note"] } },
  })
  .identity(({ ctx }) => ({ id: ctx.user?.id ?? "nobody" }))
  .rules("notes", { allow: WRITABLE })
  .sync();

const TABLES = `create schema auth; grant usage on schema auth to public;
  create function auth.uid() returns text language sql stable as $$ select nullif(current_setting('app.user', true), '') $$;
  create table notes (id integer primary key, author text, body text, ${VERSION});
  create table steps (id integer primary key, note integer not null references notes on delete cascade, body text);
  create table remarks (id integer primary key, note integer, author text, ${VERSION});
  insert into notes (id, author, body) values (${FIRST}, 'ann', 'private'), (${SECOND}, 'ann', 'private'), (1, 'bob', 'b');
  insert into steps values (1, ${FIRST}, 'private'), (2, 1, 'b');
  insert into remarks (id, note, author) values (1, ${FIRST}, 'ann'), (2, ${FIRST}, 'cat');`;
const secured = (how) =>
  ["notes", "steps", "remarks"].map((table) => `alter table ${table} ${how} row level security;`).join("");
const policies = (role) => `${secured("enable")}
  create policy own on notes to ${role} using (author = (select auth.uid()));
  create policy own on steps to ${role} using (exists (select from notes where notes.id = steps.note));
  create policy own on remarks to ${role} using (author = auth.uid());`;
const setUser = ({ ctx, tx, defer }) =>
  d.run(tx.execute(sql`select set_config('app.user', ${ctx.user?.id ?? ""}, true)`), defer);

const SET_UPS = {
  async "Supabase's roles, which the hook takes on"(database) {
    await database.owner.sql(grantByDefault(database) + TABLES + policies(database.authenticated));
    const service = base.onTransaction(async ({ ctx, tx, defer }) => {
      await d.run(
        tx.execute(sql`set local role ${sql.identifier(ctx.user ? database.authenticated : database.anon)}`),
        defer,
      );
      await setUser({ ctx, tx, defer });
    });
    return serve(service, database.owner.store);
  },
  async "a host that does not own the tables"({ owner, login }) {
    await owner.sql(TABLES + policies("public"));
    const service = base.onTransaction(async (given) => void (await setUser(given)));
    await (await serve(service, owner.store)).close();
    await owner.sql(`grant select, insert, update, delete on all tables in schema public to ${login.role}`);
    return serve(service, login.store, { host: { install: false } });
  },
  async "policies that are forced on the owner"({ owner }) {
    await owner.sql(TABLES + policies("public") + secured("force"));
    return serve(
      base.onTransaction(async (given) => void (await setUser(given))),
      owner.store,
    );
  },
};

describe.each(Object.keys(SET_UPS))("row-level security with %s", (name) => {
  async function start() {
    const database = await ownedDatabase();
    const app = await SET_UPS[name](database);
    return { ...app, sql: database.admin.sql, ann: app.plain(ANN), bob: app.plain(BOB) };
  }

  it("narrows loads, counts, includes and HTTP resources to each user, also side by side", async () => {
    const app = await start();
    const load = (user) => app.plain(user).notes.load.query({ count: true, include: ["steps", "remarks"] });
    expect(await Promise.all([ANN, BOB, undefined].map(load))).toMatchObject([
      { total: 2, rows: [{ id: FIRST, steps: [{ id: 1 }], remarks: [{ id: 1 }] }, { id: SECOND }] },
      { total: 1, rows: [{ id: 1, steps: [{ id: 2 }] }] },
      { total: 0, rows: [] },
    ]);
    expect(await rowsOf(app.bob, "steps")).toMatchObject([{ id: 2 }]);

    const path = `/notes/${FIRST}`;
    const { etag } = await http(app, "GET", path, { headers: as(ANN) });
    const patch = (user) =>
      http(app, "PATCH", path, { headers: { ...as(user), "if-match": etag }, body: '{"body":"x"}' });
    expect((await http(app, "GET", "/notes", { headers: as(BOB) })).body.rows).toMatchObject([{ id: 1 }]);
    expect((await http(app, "GET", path, { headers: as(BOB) })).status).toBe(404);
    expect([404, 412]).toContain((await patch(BOB)).status);
    expect([(await patch(ANN)).status, (await patch(ANN)).status]).toEqual([200, 412]);
  });

  it("saves a user's own rows, and reports their conflicts with the stored row", async () => {
    const app = await start();
    const [[first, second], [step]] = [await rowsOf(app.ann, "notes"), await rowsOf(app.ann, "steps")];
    await save(
      app.ann,
      update("steps", step, { body: "new" }),
      remove("notes", second),
      insert("notes", { id: 2, author: "ann" }),
    );
    expect(await column(app, "select id from notes order by id")).toEqual([1, 2, FIRST]);
    expect((await refusal(app.ann, update("notes", first, { body: "stale" }))).conflicts).toMatchObject([
      { kind: "update-update", store: { body: "private" } },
    ]);
    expect(app.errors).toEqual([]);
  });

  it("neither writes nor shows another user's row in a save", async () => {
    const app = await start();
    const [note] = await rowsOf(app.ann, "notes");
    const errors = [];
    for (const change of [
      update("notes", note, { body: "mine" }),
      remove("notes", note),
      insert("notes", { id: 2, author: "ann" }),
      update("notes", (await rowsOf(app.bob, "notes"))[0], { author: "ann" }),
      insert("notes", { id: FIRST, author: "bob" }),
    ])
      errors.push(await refusal(app.bob, change));
    expect(errors.slice(0, 4)).toMatchObject([
      { conflicts: [{ kind: "update-delete", store: null }] },
      { conflicts: [{ kind: "delete-delete", store: null }] },
      { code: "FORBIDDEN", issues: [{ change: 0 }] },
      { code: "FORBIDDEN", issues: [{ change: 0 }] },
    ]);
    expect(JSON.stringify(errors)).not.toContain("private");
    expect([await column(app, "select author from notes order by id"), app.errors]).toEqual([
      ["bob", "ann", "ann"],
      [],
    ]);
  });

  it("replays a receipt, without a row that its user may no longer see", async () => {
    const app = await start();
    const changes = [update("notes", (await rowsOf(app.ann, "notes"))[0], { body: "once" })];
    const send = async () => (await app.ann.submit.mutate({ id: "retried", changes })).saved;
    const saved = await send();
    expect([saved[0].row.body, await send()]).toEqual(["once", saved]);
    await app.sql(`update notes set author = 'bob', body = 'now Bob''s' where id = ${FIRST}`);
    expect(await send()).toMatchObject([{ row: null }]);
  });

  it("pulls each user's own changes, and names no key of another's", async () => {
    const app = await start();
    const network = new Network();
    const ann = await syncedClient(app, { user: ANN });
    const bob = await syncedClient(app, { user: BOB, fetch: network.fetch });
    for (const [statement, notes, steps] of [
      ["update steps set body = 'new'", [FIRST, SECOND], [1]],
      [`insert into notes (id, author) values (${SECOND + 1}, 'ann')`, [FIRST, SECOND, SECOND + 1], [1]],
      [`update notes set author = 'cat' where id = ${SECOND}`, [FIRST, SECOND + 1], [1]],
      [`delete from notes where id = ${FIRST}`, [SECOND + 1], []],
    ]) {
      await app.sql(statement);
      await Promise.all([ann.sync(), bob.sync()]);
      expect([idsIn(ann.notes), idsIn(ann.steps)], statement).toEqual([notes, steps]);
    }
    expect([idsIn(bob.notes), bob.steps.list()]).toMatchObject([[1], [{ body: "new" }]]);
    expect(JSON.stringify(network.log)).not.toMatch(/98765432|private/);

    await app.sql("update notes set author = 'bob' where author = 'ann'");
    await Promise.all([ann.sync(), bob.sync()]);
    expect([idsIn(ann.notes), idsIn(bob.notes), app.errors]).toEqual([[], [1, SECOND + 1], []]);
  });
});
