import { sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { describe, expect, it } from "vitest";
import { column, conflictsOf, insert, refusal, rowsOf, save, update } from "../server/changes.js";
import { postgres, sqlite } from "../support/dialects.js";
import { hostOn, openService } from "./existing.js";

const notesWith = (d, columns) =>
  openService({ notes: d.table("notes", { id: d.integer().primaryKey(), body: d.text(), ...columns }) });
const tableWith = (definition) => `create table notes (id integer primary key, body text, ${definition});`;
const ADD = "insert into notes (id) values (1);";

it("conflicts after two plain writes in a second, when SQLite's own trigger sets a timestamp in seconds", async () => {
  const script = `${tableWith("version integer not null default (unixepoch())")} ${ADD}
    create trigger touch after update on notes begin update notes set version = unixepoch() where id = new.id; end;`;
  const app = await hostOn(sqlite, script, notesWith(sqlite, { version: sqlite.integer({ mode: "timestamp" }) }));
  for (const round of [1, 2, 3, 4]) {
    await app.sql(`update notes set body = 'first ${round}'`);
    const [row] = await rowsOf(app.trpc, "notes");
    await app.sql(`update notes set body = 'second ${round}'`);
    expect((await refusal(app.trpc, update("notes", row, { body: "stale" }))).code).toBe("CONFLICT");
  }
  await save(app.trpc, update("notes", (await rowsOf(app.trpc, "notes"))[0], { body: "fresh" }));
});

describe.each(["timestamp", "timestamp_ms"])("date text in a SQLite integer column of mode %s", (mode) => {
  const start = (name, text) =>
    hostOn(
      sqlite,
      `${tableWith(`${name} integer default current_timestamp`)} insert into notes values (1, null, '${text}')`,
      notesWith(sqlite, { [name]: sqlite.integer({ mode }) }),
    );

  it.each([
    ["2024-05-01 10:00:00", "2024-05-01T10:00:00Z"],
    ["2024-05-01T10:00:00.000Z", "2024-05-01T10:00:00Z"],
    ["2024-05-01", "2024-05-01T00:00:00Z"],
  ])("reads %s as that date in UTC", async (text, date) => {
    const app = await start("seen", text);
    expect(await rowsOf(app.trpc, "notes")).toMatchObject([{ seen: new Date(date) }]);
  });

  it.each([
    ["a token", "seen"],
    ["the timestamp", "version"],
  ])("conflicts as %s when another writer sets it again, and only then", async (_, name) => {
    const app = await start(name, "2024-05-01 10:00:00");
    const client = await app.client();
    const [row] = (await client.notes.load()).rows;
    await app.sql(`update notes set ${name} = current_timestamp`);
    client.notes.update(row, { body: "stale" });
    expect(await conflictsOf(client)).toEqual(["update-update"]);
    client.notes.update((await client.notes.load()).rows[0], { body: "fresh" });
    await client.submit();
  });
});

describe.each([
  ["timestamptz", pg.timestamp({ withTimezone: true })],
  ["timestamp", pg.timestamp()],
  ["date", pg.date({ mode: "date" })],
])("infinity in a PostgreSQL %s", (type, until) => {
  const service = notesWith(postgres, { until });
  const script = `${tableWith(`until ${type}`)} insert into notes values (1, null, 'infinity'), (2, null, '-infinity')`;

  it("reads as the latest or the earliest Date, and survives an edit of its row", async () => {
    const app = await hostOn(postgres, script, service);
    const client = await app.client();
    const ends = [{ until: new Date(8.64e15) }, { until: new Date(-8.64e15) }];
    expect(await rowsOf(app.trpc, "notes")).toMatchObject(ends);
    expect((await client.notes.load()).rows).toMatchObject(ends);
    for (const row of client.notes.list()) client.notes.update(row, { body: "edited" });
    client.notes.add({ id: 3, until: client.notes.get(1).until });
    await client.submit();
    expect(await column(app, "select until::text from notes order by id")).toEqual([
      "infinity",
      "-infinity",
      "infinity",
    ]);
  });

  it.each(["-infinity", "2000-01-01"])("conflicts as a token when it becomes %s", async (value) => {
    const app = await hostOn(postgres, script, service);
    const client = await app.client();
    client.notes.update((await client.notes.load()).rows[0], { body: "stale" });
    await app.sql(`update notes set until = '${value}' where id = 1`);
    expect(await conflictsOf(client)).toEqual(["update-update"]);
  });
});

const SQL_FORMAT = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/;
const ISO_FORMAT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

describe.each([
  { d: sqlite, now: "CURRENT_TIMESTAMP", old: "2024-05-01 10:00:00", format: SQL_FORMAT },
  { d: sqlite, now: "(strftime('%Y-%m-%dT%H:%M:%fZ', 'now'))", old: "2024-05-01T10:00:00.000Z", format: ISO_FORMAT },
  { d: postgres, now: "to_char(now(), 'YYYY-MM-DD HH24:MI:SS')", old: "2024-05-01 10:00:00", format: SQL_FORMAT },
  {
    d: postgres,
    now: `to_char(now() at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`,
    old: "2024-05-01T10:00:00.000Z",
    format: ISO_FORMAT,
  },
])("a text timestamp that holds dates like $old on $d.name", ({ d, now, old, format }) => {
  it("stays such a date, and still moves with every write", async () => {
    const script = `${tableWith(`version text not null default ${now}`)} insert into notes values (1, null, '${old}')`;
    const app = await hostOn(d, script, notesWith(d, { version: d.text().notNull().default(sql.raw(now)) }));
    const history = await rowsOf(app.trpc, "notes");
    for (const write of [
      () => app.sql("update notes set body = 'plain'"),
      () => app.sql(`update notes set body = 'stamped', version = ${now}`),
      () => save(app.trpc, update("notes", history.at(-1), { body: "saved" })),
      () => app.sql(`delete from notes; ${ADD}`),
    ]) {
      await write();
      const [row] = await rowsOf(app.trpc, "notes");
      expect(row.version).toMatch(format);
      expect(row.version > history.at(-1).version, String(write)).toBe(true);
      history.push(row);
    }
    const { saved } = await save(app.trpc, insert("notes", { id: 2 }));
    expect(saved[0].row.version).toMatch(format);
  });
});
