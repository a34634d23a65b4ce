import { sql } from "drizzle-orm";
import { uuid } from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { column, insert, refusal, rowsOf, save, update, WRITABLE } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { postgres as d } from "../support/dialects.js";
import { idsIn, syncedClient, trigger, VERSION } from "./existing.js";
import { grantByDefault, ownedDatabase } from "./postgres-sessions.js";

// PostgreSQL applies the select policies to the new row of any statement that reads a column, if only to find its row.

const version = () => d.integer().notNull().default(1);

async function start(script, table, fields = {}) {
  const database = await ownedDatabase();
  await database.owner.sql(`${grantByDefault(database)} ${script}; alter table docs enable row level security`);
  const service = defineService("app", {
    docs: defineEntity("Doc", table, { fields: { version: { timestamp: true }, ...fields } }),
  })
    .rules("docs", { allow: WRITABLE })
    .identity(() => ({ id: "ann" }))
    .onTransaction(({ tx, defer }) =>
      d.run(tx.execute(sql`set local role ${sql.identifier(database.authenticated)}`), defer),
    )
    .sync();
  const app = await serve(service, database.owner.store);
  return { ...app, sql: database.admin.sql, trpc: app.plain() };
}

describe("a row that only an AFTER trigger's membership makes visible", () => {
  const docs = (id) => d.table("docs", { id, team: d.text(), version: version() });
  const script = (key) => `create domain doc_id as uuid default gen_random_uuid();
    create table docs (id ${key} primary key, team text unique, ${VERSION});
    create table members (team text);
    create policy members_read on docs for select using (team in (table members));
    create policy anyone_adds on docs for insert with check (team <> 'banned');
    create policy anyone_edits on docs for update using (true);
    ${trigger(d, "enrol", "after insert or update on docs", {
      when: "new.team <> 'closed'",
      statements: "insert into members values (new.team);",
    })} select`;

  it.each([
    ["serial", d.id(), () => ({})],
    ["integer generated always as identity", d.id(), () => ({})],
    ["text default gen_random_uuid()", d.text().primaryKey().default(sql`gen_random_uuid()`), () => ({})],
    ["doc_id", uuid().primaryKey().defaultRandom(), () => ({})],
    ["integer", d.integer().primaryKey(), (at) => ({ id: 9 - at })],
  ])("is inserted and updated, with a key that is %s", async (key, id, given) => {
    const app = await start(script(key), docs(id));
    const client = await app.client();
    const drafts = ["a", "b", "c"].map((team, at) => client.docs.add({ team, ...given(at) }));
    await client.submit();
    const saved = drafts.map((draft) => client.docs.get(draft));
    expect(saved).toEqual(await app.sql("select * from docs order by team"));
    for (const row of saved) client.docs.update(row, { team: `${row.team}2` });
    await client.submit();
    expect(await app.sql("select id, team from docs order by team")).toEqual(
      saved.map(({ id, team }) => ({ id, team: `${team}2` })),
    );
    expect(app.errors).toEqual([]);
  });

  it("is refused, and is no failure of the server, if only a trigger can make its key", async () => {
    const setKey = trigger(d, "set_key", "before insert on docs", { statements: "new.id := gen_random_uuid();" });
    const app = await start(`${script("uuid")}; ${setKey} select`, docs(uuid().primaryKey().defaultRandom()));
    for (const team of ["fine", "banned"])
      expect((await refusal(app.trpc, insert("docs", { team }))).code).toBe("FORBIDDEN");
    expect(app.errors).toEqual([]);
  });

  it("is refused, with the policy's name and the remedy, if it stays out of sight", async () => {
    const app = await start(script("serial"), docs(d.id()));
    const adding = ["fine", "closed", "banned"].map((team) => insert("docs", { team }));
    const unseen = expect.stringMatching(/"members_read".*Widen/);
    expect(await refusal(app.trpc, ...adding)).toMatchObject({
      code: "FORBIDDEN",
      issues: [
        { change: 1, message: unseen },
        { change: 2, message: expect.not.stringContaining("members_read") },
      ],
    });
    await save(app.trpc, adding[0]);
    const [row] = await rowsOf(app.trpc, "docs");
    expect((await refusal(app.trpc, update("docs", row, { team: "closed" }))).issues).toMatchObject([
      { message: unseen },
    ]);
    expect(await column(app, "select team from docs")).toEqual(["fine"]);
  });
});

describe("a soft delete", () => {
  const docs = d.table("docs", { id: d.integer().primaryKey(), deleted_at: d.date(), version: version() });
  const startWith = (policies) =>
    start(
      `create table docs (id integer primary key, deleted_at timestamptz, ${VERSION});
      insert into docs (id) values (1), (2), (3), (4); ${policies}`,
      docs,
      { deleted_at: { softDelete: true } },
    );

  it.each([
    ["no trigger", ""],
    ["a trigger", trigger(d, "touch", "before update on docs", {})],
  ])("is saved and pulled under a select policy that hides deleted rows, with %s", async (_, ddl) => {
    const app = await startWith(`${ddl} create policy living on docs for select using (deleted_at is null);
      create policy edit on docs for update using (true)`);
    const [writer, reader] = [await syncedClient(app), await syncedClient(app)];
    for (const ids of [[1], [4, 2]]) {
      for (const id of ids) writer.docs.remove(writer.docs.get({ id }));
      await writer.submit();
    }
    await reader.sync();
    expect(await refusal(app.trpc, update("docs", { id: 3, version: 1 }, { deleted_at: new Date() }))).toMatchObject({
      code: "FORBIDDEN",
    });
    expect([idsIn(writer.docs), idsIn(reader.docs), app.errors]).toEqual([[3], [3], []]);
    expect(await column(app, "select id from docs where deleted_at is not null order by id")).toEqual([1, 2, 4]);
  });

  it("is refused, with the policy's name and the remedy, where the check of an update forbids the flag", async () => {
    const app = await startWith("create policy living on docs using (deleted_at is null)");
    const client = await syncedClient(app);
    client.docs.remove(client.docs.get({ id: 1 }));
    expect(await failureOf(client.submit())).toMatchObject({
      code: "FORBIDDEN",
      issues: [{ message: expect.stringMatching(/"living".*WITH CHECK/) }],
    });
  });
});
