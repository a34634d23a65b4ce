import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { column, conflictsOf, refusal, rowsOf, save, update, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import {
  hostOn,
  idsIn,
  openService,
  ordersWithLines,
  syncedClient,
  trigger,
  VERSION,
  versionedTable,
} from "./existing.js";
import { session } from "./postgres-sessions.js";

const NOTES = `create table notes (id integer primary key, body text, ${VERSION});`;
const ADD = "insert into notes (id, body) values (1, 'one');";
const notesOn = (d, name = "notes") => openService({ notes: versionedTable(d, name, { body: d.text() }) }).sync();

describe("two users who edit one child of a composition", () => {
  const suppress = (name) =>
    `create trigger ${name} before update on orders for each row execute function suppress_redundant_updates_trigger()`;
  const skipNoOp = (d) =>
    trigger(d, "skip", "before update on orders", {
      when: "new.note is not distinct from old.note and new.version = old.version",
      skips: true,
    });

  it.each([
    ["suppress_redundant_updates_trigger", postgres, suppress("z_min_update")],
    ["suppress_redundant_updates_trigger, named to fire last", postgres, suppress("zzz_last")],
    ["a PostgreSQL trigger that skips updates which change nothing", postgres, skipNoOp(postgres)],
    ["a SQLite trigger that skips updates which change nothing", sqlite, skipNoOp(sqlite)],
  ])("conflict when its parent has %s", async (_, d, ddl) => {
    const { script, service } = ordersWithLines(d);
    const app = await hostOn(d, script + ddl, service);
    const [line] = await rowsOf(app.trpc, "lines");
    await save(app.trpc, update("lines", line, { item: "first" }));
    expect((await refusal(app.trpc, update("lines", line, { item: "second" }))).code).toBe("CONFLICT");

    const [fresh] = await rowsOf(app.trpc, "lines");
    await app.sql("update lines set item = 'plain' where id = 1");
    expect((await refusal(app.trpc, update("lines", fresh, { item: "third" }))).code).toBe("CONFLICT");
  });
});

describe("a plain write on PostgreSQL", () => {
  const CHILD = "create table old_notes (reason text) inherits (notes);";
  const REPLICA = "set session_replication_role = replica;";

  it.each([
    ["to a row in an INHERITS child", `${CHILD} ${ADD.replace("notes", "old_notes")}`, "", "notes"],
    ["that names the INHERITS child", `${CHILD} ${ADD.replace("notes", "old_notes")}`, "", "old_notes"],
    [
      "to a row in an INHERITS grandchild",
      `${CHILD} create table older_notes () inherits (old_notes); ${ADD.replace("notes", "older_notes")}`,
      "",
      "notes",
    ],
    ["under session_replication_role = replica", ADD, REPLICA, "notes"],
  ])("%s conflicts with an older edit, and is pulled", async (_, ddl, setting, table) => {
    const app = await hostOn(postgres, NOTES + ddl, notesOn(postgres));
    const [editor, reader, run] = [await syncedClient(app), await syncedClient(app), await session(app)];
    await run(`${setting} update ${table} set body = 'plain'`);
    editor.notes.update(editor.notes.get(1), { body: "stale" });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
    await reader.sync();
    expect(reader.notes.list()).toMatchObject([{ body: "plain" }]);

    await run(`delete from ${table}; insert into ${table} (id) values (2)`);
    await reader.sync();
    expect(idsIn(reader.notes)).toEqual([2]);
  });

  it("to a child, under session_replication_role = replica, moves its parent", async () => {
    const { script, service } = ordersWithLines(postgres);
    const app = await hostOn(postgres, script, service);
    const [line] = await rowsOf(app.trpc, "lines");
    await (await session(app))(`${REPLICA} update lines set item = 'plain'`);
    expect((await refusal(app.trpc, update("lines", line, { item: "stale" }))).code).toBe("CONFLICT");
  });
});

describe("a key that is used again", () => {
  it.each(["repeatable read", "serializable"])(
    "gets a higher version from a %s transaction that began before its delete",
    async (level) => {
      const app = await hostOn(postgres, NOTES, notesOn(postgres));
      const early = await session(app);
      await early(`begin isolation level ${level}; select 1`);
      await app.sql(ADD);
      const [old] = await rowsOf(app.trpc, "notes");
      await app.sql("delete from notes");
      await early(`${ADD} commit`);
      expect((await rowsOf(app.trpc, "notes"))[0].version).toBeGreaterThan(old.version);
    },
  );

  describe.each(dialects)("on $name", (d) => {
    it.each(["before", "after"])("gets a higher version if it was deleted %s its table was renamed", async (when) => {
      const app = await hostOn(d, NOTES + ADD, notesOn(d));
      const [old] = await rowsOf(app.trpc, "notes");
      await app.close();
      const rename = "alter table notes rename to memos";
      await app.sql(when === "before" ? `delete from notes; ${rename}` : `${rename}; delete from memos`);
      const trpc = (await serve(notesOn(d, "memos"), app.connect().store)).plain();
      await app.sql(ADD.replace("notes", "memos"));
      expect((await rowsOf(trpc, "notes"))[0].version).toBeGreaterThan(old.version);
    });
  });
});

describe.each(dialects)("a hand-made delete of an entity that is checked by value, on $name", (d) => {
  const notes = d.table("notes", { id: d.integer().primaryKey(), body: d.text() });
  const service = defineService("app", { notes: defineEntity("Note", notes, { concurrencyCheck: true }) }).rules(
    "notes",
    { allow: WRITABLE },
  );

  it.each([[[]], [["id"]], [["nonsense"]]])("is a 428 if it claims to know only the fields %j", async (known) => {
    const app = await hostOn(d, NOTES + ADD, service);
    const shapes = [{ set: "notes", op: "delete", key: ["id"], values: [], original: [] }];
    const message = { v: 1, id: "by-hand", known: { notes: known }, shapes, changes: [[0, 1]] };
    const response = await fetch(`${app.url}/app.$packed.submit`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ json: JSON.stringify(message) }),
    });
    expect([response.status, await column(app, "select id from notes")]).toEqual([428, [1]]);
  });
});
