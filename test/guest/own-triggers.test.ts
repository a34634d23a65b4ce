import { sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { column, insert, refusal, remove, rowsOf, save, update } from "../server/changes.js";
import { dialects, sqlite } from "../support/dialects.js";
import { hostOn, openService, ordersWithLines, trigger } from "./existing.js";

const FTS5 = `create virtual table search using fts5(body, content = 'notes', content_rowid = 'id');
  create trigger notes_ai after insert on notes begin insert into search (rowid, body) values (new.id, new.body); end;
  create trigger notes_ad after delete on notes begin
    insert into search (search, rowid, body) values ('delete', old.id, old.body);
  end;
  create trigger notes_au after update on notes begin
    insert into search (search, rowid, body) values ('delete', old.id, old.body);
    insert into search (rowid, body) values (new.id, new.body);
  end;`;
const FTS4 = `create virtual table search using fts4(content="notes", body);
  create trigger notes_bu before update on notes begin delete from search where docid = old.id; end;
  create trigger notes_bd before delete on notes begin delete from search where docid = old.id; end;
  create trigger notes_au after update on notes begin insert into search (docid, body) values (new.id, new.body); end;
  create trigger notes_ai after insert on notes begin insert into search (docid, body) values (new.id, new.body); end;`;
const FTS5_CHECK = "insert into search (search, rank) values ('integrity-check', 1)";
const FTS4_CHECK = "insert into search (search) values ('integrity-check')";

describe.each([
  ["an integer", "integer not null default 1", sqlite.integer().notNull().default(1)],
  ["random text", "text", sqlite.text()],
  ["date text", "text default CURRENT_TIMESTAMP", sqlite.text().default(sql`CURRENT_TIMESTAMP`)],
  ["a date in seconds", "integer", sqlite.integer({ mode: "timestamp" })],
  ["a date in milliseconds", "integer", sqlite.date()],
])("a full-text index on a SQLite table whose timestamp is %s", (_, type, version) => {
  const notes = sqlite.table("notes", { id: sqlite.integer().primaryKey(), body: sqlite.text(), version });
  const service = openService({ notes }).sync();

  it.each([
    ["FTS5", FTS5, FTS5_CHECK],
    ["FTS4", FTS4, FTS4_CHECK],
  ])("stays sound under the usual triggers of %s", async (_, triggers, integrityCheck) => {
    const script = `create table notes (id integer primary key, body text, version ${type}); ${triggers}
      insert into notes (id, body) values (1, 'apple')`;
    const app = await hostOn(sqlite, script, service);
    const row = async () => (await rowsOf(app.trpc, "notes"))[0];
    for (const [write, words] of [
      [() => app.sql("update notes set body = 'banana split'"), ["banana"]],
      [() => app.sql("delete from notes"), []],
      [() => app.sql("insert into notes (id, body) values (2, 'cherry')"), ["cherry"]],
      [async () => save(app.trpc, update("notes", await row(), { body: "apple" })), ["apple"]],
      [
        async () => save(app.trpc, remove("notes", await row()), insert("notes", { id: 3, body: "cherry" })),
        ["cherry"],
      ],
    ]) {
      await write();
      await app.sql(integrityCheck);
      const found = [];
      for (const word of ["apple", "banana", "cherry"])
        if ((await app.sql("select rowid from search where search match ?", word)).length > 0) found.push(word);
      expect(found, String(write)).toEqual(words);
    }
  });
});

describe.each(dialects)("a composition on $name", (d) => {
  const { script, service } = ordersWithLines(d);

  it("fires its parent's audit trigger once for each plain update of the parent", async () => {
    const audit = trigger(d, "audit", "after update on orders", { statements: "insert into audit values (new.note);" });
    const app = await hostOn(d, `${script} create table audit (note text); ${audit}`, service.sync());
    await app.sql("update orders set note = 'a'; update orders set note = 'b'");
    expect(await column(app, "select note from audit order by note")).toEqual(["a", "b"]);
  });

  it.each([
    "insert into lines values (1, 1, 'again') on conflict do nothing",
    ...(d === sqlite ? ["insert or ignore into lines values (1, 1, 'again')"] : []),
    "insert into lines values (1, 1, 'again') on conflict (id) do update set item = 'again' where false",
  ])("is not moved by a write of a child that changes nothing: %s", async (statement) => {
    const app = await hostOn(d, script, service.sync());
    const [, line] = await rowsOf(app.trpc, "lines");
    await app.sql(statement);
    await save(app.trpc, update("lines", line, { item: "mine" }));
    expect((await refusal(app.trpc, update("lines", line, { item: "stale" }))).code).toBe("CONFLICT");
  });
});
