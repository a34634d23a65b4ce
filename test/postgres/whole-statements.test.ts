import { describe, expect, it } from "vitest";
import { hostOn, idsIn, openService, syncedClient, trigger, VERSION, versionedTable } from "../guest/existing.js";
import { column } from "../server/changes.js";
import { serve } from "../support/app.js";
import { postgres as d } from "../support/dialects.js";

const COLUMNS = `id integer not null, body text, ${VERSION}`;
const service = () => openService({ notes: versionedTable(d, "notes", { body: d.text() }) }).sync();

async function start(script = "") {
  const app = await hostOn(
    d,
    `create table notes (${COLUMNS}, primary key (id)); insert into notes values (1, 'one', 7), (2, 'two', 3); ${script}`,
    service(),
  );
  const client = await syncedClient(app);
  async function pulled() {
    await client.sync();
    return client.notes.list().map(({ id, body, version }) => ({ id, body, version }));
  }
  const entries = async () => (await column(app, "select seq from _ifmatch_log_app where name is not null")).length;
  return { ...app, client, pulled, entries, stored: () => app.sql("select * from notes order by id") };
}

describe("inserts and deletes that are followed a statement at a time", () => {
  it("are each logged once, and pulled", async () => {
    const app = await start();
    await app.sql("insert into notes (id) select generate_series(3, 3000); delete from notes where id % 3 = 0");
    expect(await app.entries()).toBe(2998 + 1000);
    expect(await app.pulled()).toEqual(await app.stored());
  });

  it("leave an upsert's updates in the log", async () => {
    const app = await start();
    await app.sql("insert into notes values (2, 'new'), (3, 'new') on conflict (id) do update set body = 'new'");
    expect(await app.entries()).toBe(2);
    expect(await app.pulled()).toEqual(await app.stored());
  });

  it.each([
    [
      "all of the delete first",
      "with gone as (delete from notes returning id) insert into notes (id) select id from gone where id = 1",
    ],
    [
      "the insert first",
      "with gone as (delete from notes where id = 1 returning id) insert into notes (id) select id from gone limit 1",
    ],
    [
      "a replica's role",
      "set session_replication_role = replica; delete from notes; insert into notes (id) values (1); reset session_replication_role",
    ],
  ])("give no version twice to a key that is used again, with %s", async (_, statement) => {
    const app = await start();
    await app.sql(statement);
    expect(await column(app, "select version from notes where id = 1")).toEqual([8]);
    expect(await app.pulled()).toEqual(await app.stored());
  });

  it("give no version twice when the application's trigger puts a deleted row back", async () => {
    const statements = "insert into notes values (old.id, 'back', old.version);";
    const app = await start(trigger(d, "put_back", "after delete on notes", { statements }));
    await app.sql("delete from notes where id = 1");
    expect((await app.pulled())[0]).toEqual({ id: 1, body: "back", version: 8 });
  });

  it("fire none of the application's update triggers", async () => {
    const app =
      await start(`create function refuse() returns trigger language plpgsql as 'begin raise exception ''fired''; end';
      create trigger refuse after update on notes execute function refuse()`);
    await app.sql("insert into notes (id) values (3); delete from notes; insert into notes (id) values (1)");
    expect(await app.pulled()).toEqual([{ id: 1, body: null, version: 8 }]);
  });

  it.each([
    ["a partition", "partition by range (id); alter table whole attach partition notes default"],
    ["an heir", "; alter table notes inherit whole"],
  ])("are followed through a table that this one joins as %s while the host runs", async (_, joining) => {
    const app = await start();
    await app.sql(`create table whole (${COLUMNS}) ${joining}`);
    // The first statements must not leave the rows of the later ones unnoticed.
    await app.sql(`insert into notes (id) values (3); delete from notes where id = 3;
      begin; savepoint s; insert into notes (id) values (4); rollback to s; delete from whole where id = 1; commit`);
    await app.pulled();
    expect(idsIn(app.client.notes)).toEqual([2]);
    await app.sql("insert into notes (id) values (1)");
    expect(await column(app, "select version from notes where id = 1")).toEqual([8]);
  });

  it.each(["drop trigger %I on notes", "alter table notes disable trigger %I"])(
    "are repaired by the next start after %s on one of their triggers",
    async (change) => {
      const app = await start();
      const [statement] = await column(
        app,
        `select format('${change}', tgname) from pg_trigger where tgrelid = 'notes'::regclass and tgname ~ 'log_delete$'`,
      );
      await app.sql(statement);
      expect((await serve(service(), app.store)).warnings).toEqual([expect.stringContaining("missing or disabled")]);
    },
  );
});
