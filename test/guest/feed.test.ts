import { eq, sql } from "drizzle-orm";
import pg from "pg";
import { describe, expect, it } from "vitest";
import { range } from "../server/changes.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { hostOn, idsIn, openService, syncedClient, VERSION, versionedTable } from "./existing.js";

const user = { id: "ann" };
const withScopes = (tables, scopes) =>
  Object.entries(scopes)
    .reduce((service, [set, scope]) => service.rules(set, { scope: () => scope }), openService(tables))
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .sync();

/** Team 1's rows of one table, as the set `items`. */
function teamItems(d, name = "items") {
  const items = versionedTable(d, name, { team: d.integer() });
  return withScopes({ items }, { items: eq(items.team, 1) });
}

/** Runs each statement, pulls, and expects those keys in the cache. */
async function expectPulls(app, steps) {
  const client = await syncedClient(app, { user });
  for (const [statement, ids] of steps) {
    await app.sql(statement);
    await client.sync();
    expect(idsIn(client.items), statement).toEqual(ids);
  }
}

describe("the change feed on PostgreSQL", () => {
  describe.each([
    ["a scoped", teamItems(postgres)],
    ["an unscoped", openService({ items: versionedTable(postgres, "items", { team: postgres.integer() }) }).sync()],
  ])("of %s set", (_, service) => {
    it.each([
      ["a NOT NULL domain", "create domain extra as text not null", "extra", "'x'"],
      ["a domain whose check refuses null", "create domain extra as int check (value is not null)", "extra", "1"],
      ["json that holds \\u0000", "", "json", `'{"a": "\\u0000"}'`],
      ["a NOT NULL domain over jsonb that holds null", "create domain extra as jsonb not null", "extra", "'null'"],
      [
        "a composite of an array and a range",
        "create type extra as (a int[], r int4range)",
        "extra",
        `'("{1}","[1,2)")'`,
      ],
    ])("works for a table with %s", async (_, ddl, type, value) => {
      const script = `${ddl}; create table items (id integer primary key, team integer, ${VERSION}, extra ${type});
        insert into items values (1, 1, 1, ${value}), (2, 1, 1, ${value})`;
      await expectPulls(await hostOn(postgres, script, service), [
        [`insert into items values (3, 1, 1, ${value})`, [1, 2, 3]],
        ["update items set id = 4 where id = 1", [2, 3, 4]],
        ["delete from items where id = 2", [3, 4]],
      ]);
    });
  });

  it.each([
    ["an enum value is renamed", "alter type mood rename value 'sad' to 'blue'"],
    ["a column changes its type", "alter table items alter mood type integer using 0"],
    ["a column is dropped", "alter table items drop mood"],
    [
      "a NOT NULL domain column is added",
      "create domain code as int not null; alter table items add code code default 1",
    ],
  ])("goes on when %s after old rows were logged", async (_, migration) => {
    const script = `create type mood as enum ('sad', 'glad');
      create table items (id integer primary key, team integer, ${VERSION}, mood mood);
      insert into items (id, team, mood) values (1, 1, 'sad'), (2, 1, 'sad'), (3, 1, 'sad')`;
    await expectPulls(await hostOn(postgres, script, teamItems(postgres)), [
      [`delete from items where id = 1; ${migration}`, [2, 3]],
      ["update items set team = 2 where id = 2", [3]],
    ]);
  });

  it("goes on when a value is renamed in the enum that the scope reads", async () => {
    const items = versionedTable(postgres, "items", { state: postgres.text() });
    const script = `create type state as enum ('open', 'hidden');
      create table items (id integer primary key, state state, ${VERSION});
      insert into items (id, state) values (1, 'open'), (2, 'open')`;
    const app = await hostOn(postgres, script, withScopes({ items }, { items: sql`${items.state} <> 'hidden'` }));
    await expectPulls(app, [
      ["delete from items where id = 1; alter type state rename value 'open' to 'active'", [2]],
      ["update items set state = 'hidden'", []],
    ]);
  });

  it.each(["is_ours(list)", "is_ours (list)", "is_ours(abs(0) + list)", "row_is_ours(items, 1)"])(
    "drops the items of a deleted list under the scope %s",
    async (scope) => {
      const script = `create table lists (id integer primary key, team integer);
        create table items (id integer primary key, list integer references lists on delete cascade, ${VERSION});
        create function is_ours(integer) returns boolean language sql stable
          as 'select exists (select from lists where id = $1 and team = 1)';
        create function row_is_ours(item record, integer) returns boolean language plpgsql stable
          as 'begin return is_ours(item.list); end';
        insert into lists values (1, 1), (2, 1); insert into items (id, list) values (1, 1), (2, 2)`;
      const items = versionedTable(postgres, "items", { list: postgres.integer() });
      const app = await hostOn(postgres, script, withScopes({ items }, { items: sql.raw(scope) }));
      await expectPulls(app, [["delete from lists where id = 1", [2]]]);
    },
  );

  it("works in batches when the application parses int8 as BigInt", async () => {
    const usual = pg.types.getTypeParser(20);
    pg.types.setTypeParser(20, BigInt);
    onCleanup(() => pg.types.setTypeParser(20, usual));
    const script = `create table items (id integer primary key, team integer, ${VERSION})`;
    const app = await hostOn(postgres, script, teamItems(postgres), { host: { limits: { maxPageSize: 3 } } });
    await expectPulls(app, [["insert into items (id, team) select generate_series(1, 5), 1", range(5)]]);
    await app.host.prune({ before: new Date() });
    await expectPulls(app, [["delete from items where id > 1", [1]]]);
  });
});

describe.each(dialects)("the change feed on $name", (d) => {
  it.each(["a$$b", "a$&b", "a$'b", "a$ifmatch$b", "100%s"])("works for a scoped table named %s", async (name) => {
    const script = `create table "${name}" (id integer primary key, team integer, ${VERSION});
      insert into "${name}" (id, team) values (1, 1), (2, 1)`;
    await expectPulls(await hostOn(d, script, teamItems(d, name)), [
      [`insert into "${name}" (id, team) values (3, 1)`, [1, 2, 3]],
      [`update "${name}" set team = 2 where id = 1`, [2, 3]],
      [`delete from "${name}" where id = 2`, [3]],
    ]);
  });

  describe("under a scope that looks at another table", () => {
    const lists = versionedTable(d, "lists", { team: d.integer() });
    const items = versionedTable(d, "items", { list: d.integer() });
    const script = `create table lists (id integer primary key, team integer, ${VERSION});
      create table items (id integer primary key, list integer references lists on delete cascade, ${VERSION});
      insert into lists (id, team) values (1, 1), (2, 1), (3, 2);
      insert into items (id, list) values (1, 1), (2, 1), (3, 2), (4, 3)`;
    const IN = sql`${items.list} in (select id from lists where team = ${1})`;
    const EXISTS = sql`exists (select 1 from ${lists} where ${lists.id} = ${items.list} and ${lists.team} = ${1})`;

    it.each([
      ["IN, and both are sets", withScopes({ lists, items }, { lists: eq(lists.team, 1), items: IN })],
      ["EXISTS, and both are sets", withScopes({ lists, items }, { lists: eq(lists.team, 1), items: EXISTS })],
      ["IN, and only the items are a set", withScopes({ items }, { items: IN })],
    ])("by %s, drops the items of a list that is deleted", async (_, service) => {
      await expectPulls(await hostOn(d, script, service), [
        ["delete from lists where id = 1", [3]],
        ["delete from items where list = 2; delete from lists where id = 2", []],
      ]);
    });

    it("needs no fresh download for that when both are sets", async () => {
      const app = await hostOn(d, script, withScopes({ lists, items }, { lists: eq(lists.team, 1), items: IN }));
      const network = new Network();
      const client = await syncedClient(app, { user, fetch: network.fetch });
      await app.sql("delete from lists where id = 1");
      await client.sync();
      expect(JSON.parse(JSON.parse(network.log.at(-1).received).result.data.json).reset).toBe(false);
      expect(idsIn(client.items)).toEqual([3]);
    });
  });
});

describe("a REPLACE on SQLite", () => {
  it.each([
    ["an inline unique column", "unique", "", "'a'"],
    ["a unique index with a collation", "", "create unique index by_slug on items (slug collate nocase)", "'A'"],
    [
      "a partial unique index on an expression",
      "",
      "create unique index by_slug on items (lower(slug)) where team = 1",
      "'A'",
    ],
  ])("is pulled when it displaces a row by %s that Drizzle does not declare", async (_, inline, index, slug) => {
    const script = `create table items (id integer primary key, team integer, ${VERSION}, slug text ${inline});
      insert into items (id, team, slug) values (1, 1, 'a'), (2, 1, 'b'); ${index}`;
    await expectPulls(await hostOn(sqlite, script, teamItems(sqlite)), [
      [`insert or replace into items (id, team, slug) values (3, 1, ${slug})`, [2, 3]],
      ["update or replace items set slug = 'a' where id = 2", [2]],
    ]);
  });
});
