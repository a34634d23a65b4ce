import { timestamp, uuid, varchar } from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { serve, startApp } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { postgres, sqlite } from "../support/dialects.js";
import { insert, refusal, remove, rowsOf, save, update, VERSIONED, WRITABLE } from "./changes.js";

const KINDS = [
  [sqlite, "integer", sqlite.integer().notNull().default(1)],
  [sqlite, "nullable integer", sqlite.integer()],
  [sqlite, "text", sqlite.text().notNull().default("")],
  [sqlite, "date in milliseconds", sqlite.date()],
  [sqlite, "date in seconds", sqlite.integer({ mode: "timestamp" })],
  [postgres, "integer", postgres.integer().notNull().default(1)],
  [postgres, "text", varchar({ length: 32 }).notNull()],
  [postgres, "uuid", uuid()],
  [postgres, "date with a zone", postgres.date().notNull().defaultNow()],
  [postgres, "date in seconds", timestamp({ precision: 0 })],
  [postgres, "date as text", timestamp({ mode: "string", withTimezone: true })],
].map(([d, kind, version]) => ({ d, kind, version, name: d.name }));

describe.each(KINDS)("a timestamp ($kind) on $name", ({ d, version }) => {
  const notes = d.table("notes", { id: d.integer().primaryKey(), slug: d.text().unique(), body: d.text(), version });
  const tables = { notes };
  const desk = defineService("desk", { notes: defineEntity("Note", notes, VERSIONED) }).rules("notes", {
    allow: WRITABLE,
  });
  const ADD = "insert into notes (id, slug) values (1, 'a')";

  /** `step` runs a write, and checks that it gives the row a version that it never had, and refuses all others. */
  async function start() {
    const app = await startApp(d, tables, desk, { seed: ADD });
    const trpc = app.plain();
    const history = await rowsOf(trpc, "notes");
    const step = async (write) => {
      await (typeof write === "string" ? app.sql(write) : write(history.at(-1)));
      const [row] = await rowsOf(trpc, "notes", { where: { id: 1 } });
      expect(
        history.map((old) => old.version),
        String(write),
      ).not.toContainEqual(row.version);
      expect((await refusal(trpc, update("notes", history.at(-1), { body: "stale" }))).code).toBe("CONFLICT");
      history.push(row);
    };
    const edit = () => step((row) => save(trpc, update("notes", row, { body: "mine" })));
    return { ...app, trpc, step, edit };
  }

  it("moves on every write by anyone, however close together, and cannot be put back", async () => {
    const { step, edit, sql } = await start();
    await sql("create table backup as select version from notes");
    await step("update notes set body = 'plain'");
    await step("update notes set body = 'plain'");
    await edit();
    await edit();
    await step("update notes set version = (select version from backup)");
    await step(`${ADD} on conflict (id) do update set body = 'upsert'`);
    await edit();
  });

  it("never repeats when a key is used again", async () => {
    const { step, edit, trpc } = await start();
    await step(`delete from notes; ${ADD}`);
    await edit();
    await step((row) => save(trpc, remove("notes", row), insert("notes", { id: 1, slug: "a" })));
    await step(`update notes set id = 2, slug = 'b'; ${ADD}`);
    await step("insert into notes (id) values (3); delete from notes where id < 3; update notes set id = 1");
    if (d === postgres) return step(`truncate notes; ${ADD}`);
    await step("insert or replace into notes (id, slug) values (1, 'a')");
    await edit();
    await step("insert or replace into notes (id, slug) values (9, 'a'); insert into notes (id) values (1)");
    await edit();
    await step("update or replace notes set id = 1 where id = 9");
  });

  it("comes back as stored when the table's own triggers write the row again", async () => {
    const { sql, client: connect, trpc } = await start();
    const stamp = "update notes set slug = new.body where id = new.id and slug is distinct from new.body;";
    await sql(
      d === sqlite
        ? ["insert", "update"]
            .map((op) => `create trigger own_${op} after ${op} on notes begin ${stamp} end;`)
            .join("\n")
        : `create function stamp() returns trigger language plpgsql as $$ begin ${stamp} return null; end $$;
           create trigger own after insert or update on notes for each row execute function stamp()`,
    );
    const client = await connect();
    client.notes.add({ id: 2, body: "first" });
    for (const body of ["first", "second", "third"]) {
      client.notes.update(client.notes.get(2), { body });
      await client.submit();
      expect(client.notes.get(2).slug).toBe(body);
      expect(await rowsOf(trpc, "notes", { where: { id: 2 } })).toEqual([client.notes.get(2)]);
    }
  });
});

it.each([sqlite, postgres])("guards rows on $name that had no version when it was first hosted", async (d) => {
  const notes = d.table("notes", { id: d.id(), body: d.text(), version: d.integer() });
  const desk = defineService("desk", { notes: defineEntity("Note", notes, VERSIONED) });
  const database = await createDatabase(d, { notes });
  await database.sql("insert into notes (id) values (1), (2), (3)");
  const trpc = (await serve(desk.rules("notes", { allow: WRITABLE }), database.store)).plain();
  const rows = await rowsOf(trpc, "notes");
  await save(trpc, update("notes", rows[0], { body: "mine" }));
  await database.sql("update notes set body = 'plain' where id = 2");
  await database.sql("delete from notes where id = 3; insert into notes (id) values (3)");
  expect((await refusal(trpc, ...rows.map((row) => remove("notes", row)))).conflicts).toHaveLength(3);
});
