import { eq, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn, idsIn, syncedClient, VERSION, versionedTable } from "../guest/existing.js";
import { column, insert, refusal, remove, rowsOf, save, WRITABLE } from "../server/changes.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";

const ids = (rows) => rows.map(({ id }) => id);
const gone = { softDelete: true };
const version = { timestamp: true };

describe.each(dialects)("queries beside a scope on $name", (d) => {
  const DATE = d === sqlite ? "integer" : "timestamptz";
  const notes = versionedTable(d, "notes", { owner: d.text(), parent: d.integer(), due: d.date(), gone: d.date() });
  const script = `create table notes (id integer primary key, owner text, parent integer, due ${DATE}, gone ${DATE}, ${VERSION});
    create table shares (note integer, reader text); insert into shares values (4, 'ana');
    insert into notes (id, owner, parent) values (1, 'ana', null), (2, 'ben', null), (3, 'ana', 2), (4, 'ben', 1), (5, 'ana', 4);`;
  const serviceWith = (scope, rules = {}) =>
    defineService("app", { notes: defineEntity("Note", notes, { fields: { version, gone } }) })
      .identity(({ ctx }) => ({ id: ctx.user }))
      .associations({ notes: { above: { one: "notes", by: ["parent"] }, below: { many: "notes", by: ["parent"] } } })
      .rules("notes", { allow: WRITABLE, scope, ...rules })
      .sync();
  const owned = ({ ctx }) => eq(notes.owner, ctx.user);

  it.each([
    [
      "columns",
      ({ ctx }) => sql`(${notes.owner} = ${ctx.user} or exists (select 1 from shares where note = ${notes.id}))`,
    ],
    ["raw text", ({ ctx }) => sql`notes.owner = ${ctx.user} or exists (select 1 from shares where note = notes.id)`],
  ])("applies a scope of %s to the related row of the same table", async (_, scope) => {
    const trpc = (await hostOn(d, script, serviceWith(scope))).plain("ana");
    const found = async (where) => ids(await rowsOf(trpc, "notes", { where }));
    expect(await found({ above: { is: { owner: "ben" } } })).toEqual([5]);
    expect(await found({ above: { is: null } })).toEqual([1, 3]);
    await save(trpc, remove("notes", { id: 4, version: 1 }));
    expect(await found({ below: { some: {} } })).toEqual([]);
  });

  it("does not let an insert take over the deleted row of another user", async () => {
    const app = await hostOn(d, script, serviceWith(owned));
    await save(app.plain("ben"), remove("notes", { id: 2, version: 1 }));
    await refusal(app.plain("ana"), insert("notes", { id: 2, owner: "ana" }));
    expect(await column(app, "select owner from notes where id = 2 and gone is not null")).toEqual(["ben"]);
  });

  it("is a delete to the rules", async () => {
    const heard = [];
    const hear = (name) => (given) => void heard.push(`${name} ${given.op ?? given.store.id}`);
    const rules = { onUpdate: hear("onUpdate"), onDelete: hear("onDelete"), afterCommit: hear("afterCommit") };
    const app = await hostOn(d, script, serviceWith(owned, rules));
    await save(app.plain("ana"), remove("notes", { id: 1, version: 1 }));
    await expect.poll(() => heard).toEqual(["onDelete 1", "afterCommit delete"]);
  });

  it("syncs through a filter on a date, and tells nothing of rows outside the scope", async () => {
    const app = await hostOn(d, script, serviceWith(owned));
    const [early, late] = [new Date(1000), new Date(3000)];
    await app.db.update(notes).set({ due: late }).where(sql`id < 4`);
    const received = [];
    const keeping = async (url, init) => {
      const response = await fetch(url, init);
      received.push(await response.clone().text());
      return response;
    };
    const syncSets = { notes: { where: { due: { gt: new Date(2000) } } } };
    const client = await syncedClient(app, { user: "ana", syncSets, fetch: keeping });
    expect(idsIn(client.notes)).toEqual([1, 3]);
    await app.db.insert(notes).values({ id: 987_654, owner: "ben", due: late });
    await client.sync();
    await app.db.update(notes).set({ due: early }).where(sql`id in (1, 987654)`);
    await app.db.update(notes).set({ gone: late }).where(sql`id = 3`);
    await client.sync();
    expect(idsIn(client.notes)).toEqual([]);
    expect(received.join()).not.toContain("987654");
  });

  it("deletes softly, and restores, a row that is checked by its values", async () => {
    const cards = d.table("cards", { id: d.integer().primaryKey(), text: d.text(), gone: d.date() });
    const service = defineService("app", {
      cards: defineEntity("Card", cards, { concurrencyCheck: true, fields: { gone } }),
    }).rules("cards", { allow: WRITABLE });
    const app = await hostOn(
      d,
      `create table cards (id integer primary key, text text, gone ${DATE}); insert into cards values (1, 'a', null)`,
      service,
    );
    const [a, b] = [await app.client(), await app.client()];
    await Promise.all([a.cards.load(), b.cards.load()]);
    a.cards.remove(a.cards.get(1));
    await a.submit();
    b.cards.update(b.cards.get(1), { text: "b" });
    await b.submit({ onConflict: "ClientWins" });
    expect(await app.sql("select * from cards")).toEqual([{ id: 1, text: "b", gone: null }]);
  });
});

describe.runIf(dialects.includes(postgres))("queries on PostgreSQL's own kinds of column", () => {
  const posts = pg.pgTable("posts", {
    id: pg.integer().primaryKey().generatedAlwaysAsIdentity(),
    title: pg.varchar({ length: 40 }),
    name: pg.text(),
    gone: pg.timestamp({ mode: "string", precision: 0 }),
    version: pg.integer().notNull().default(1),
  });
  const service = defineService("app", { posts: defineEntity("Post", posts, { fields: { version, gone } }) }).rules(
    "posts",
    { allow: WRITABLE },
  );
  const script = `create table posts (id integer primary key generated always as identity, title varchar(40) collate "C",
      name text, gone timestamp(0), ${VERSION});
    insert into posts (title) values ('ÉCOLE'), (e'x\\nécole')`;

  it("ignores case under the C collation, and starts only at the start", async () => {
    const { trpc } = await hostOn(postgres, script, service);
    const found = async (test) =>
      ids(await rowsOf(trpc, "posts", { where: { title: { ...test, mode: "insensitive" } } }));
    expect([await found({ contains: "École" }), await found({ startsWith: "école" })]).toEqual([[1, 2], [1]]);
  });

  it("brings back a row whose key only the database sets", async () => {
    const app = await hostOn(postgres, script, service);
    const client = await app.client();
    await client.posts.load();
    await save(app.trpc, remove("posts", { id: 1, version: 1 }));
    client.posts.update(client.posts.get(1), { name: "Kept" });
    await client.submit({ onConflict: "ClientWins" });
    expect(await app.sql("select id, gone from posts where name = 'Kept'")).toEqual([{ id: 1, gone: null }]);
  });
});
