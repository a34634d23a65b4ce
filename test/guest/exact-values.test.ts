import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { describe, expect, it } from "vitest";
import { column, insert, placesOf, refusal, rowsOf, save, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { hostOn, http, openService, VERSION, versionedTable } from "./existing.js";

describe("a PostgreSQL domain", () => {
  it.each([
    ["varchar(5)", pg.text(), "ABCDEFGH", "ABCDE"],
    ["char(5)", pg.text(), "ABCDEFGH", "ABCDE"],
    ["bit(3)", pg.text(), "10101", "101"],
    ["varchar(5)[]", pg.text().array(), ["ABCDEFGH"], ["ABCDE"]],
  ])("over %s refuses a value that is too long, as it does in plain SQL", async (type, code, long, fitting) => {
    const script = `create domain code as ${type}; create table items (id integer primary key, code code, ${VERSION});
      insert into items (id) values (1)`;
    const app = await hostOn(postgres, script, openService({ items: versionedTable(postgres, "items", { code }) }));
    const [row] = await rowsOf(app.trpc, "items");
    for (const change of [insert("items", { id: 2, code: long }), update("items", row, { code: long })])
      expect(await refusal(app.trpc, change)).toMatchObject({ code: "UNPROCESSABLE_CONTENT", issues: [{ change: 0 }] });
    await save(app.trpc, update("items", row, { code: fitting }));
    expect(await rowsOf(app.trpc, "items")).toMatchObject([{ code: fitting }]);
  });
});

describe.each([
  { d: sqlite, type: "text", data: sqlite.json() },
  { d: postgres, type: "jsonb", data: pg.jsonb() },
  { d: postgres, type: "json", data: pg.json() },
])("a JSON number that JavaScript cannot hold, in $type on $d.name", ({ d, type, data }) => {
  const service = openService({ docs: versionedTable(d, "docs", { data }) });
  async function start(json) {
    const script = `create table docs (id integer primary key, data ${type}, ${VERSION});
      insert into docs (id, data) values (1, '${json}')`;
    const app = await hostOn(d, script, service);
    const client = await app.client();
    const [row] = (await client.docs.load()).rows;
    const stored = async () => (await column(app, "select cast(data as text) from docs"))[0];
    return { ...app, client, row, stored };
  }

  it.each([
    ["9007199254740993", '{"ref": 9007199254740993, "tag": "a"}'],
    ["-123456789012345678901234567890", '{"refs": [1, {"deep": -123456789012345678901234567890}], "tag": "a"}'],
    ["0.12345678901234567890123", '{"rate": 0.12345678901234567890123, "tag": "a"}'],
  ])("keeps the digits %s when another part of the value is edited", async (digits, json) => {
    const { client, row, stored } = await start(json);
    client.docs.update(row, { data: { ...row.data, tag: "b" } });
    await client.submit();
    expect(await stored()).toContain(digits);
    expect(JSON.parse(await stored()).tag).toBe("b");
  });

  it("can be replaced by another number", async () => {
    const { client, row, stored } = await start('{"ref": 9007199254740993}');
    client.docs.update(row, { data: { ref: 7 } });
    await client.submit();
    expect(JSON.parse(await stored())).toEqual({ ref: 7 });
  });

  it("refuses the edit if two stored numbers round to the same one", async () => {
    const { client, row, stored } = await start('{"refs": [9007199254740993, 9007199254740992], "tag": "a"}');
    const before = await stored();
    client.docs.update(row, { data: { ...row.data, tag: "b" } });
    expect(await failureOf(client.submit())).toMatchObject({
      code: "UNPROCESSABLE_CONTENT",
      issues: [{ field: "data" }],
    });
    expect([await stored(), client.hasChanges]).toEqual([before, true]);
  });

  it("is a 400 in an HTTP body, unless it is inside a string", async () => {
    const app = await start("{}");
    const post = async (ref) => (await http(app, "POST", "/docs", { body: `{"id":2,"data":{"ref":${ref}}}` })).status;
    expect(await post("9007199254740993")).toBe(400);
    expect(await post('"9007199254740993"')).toBe(201);
  });
});

describe.each(dialects)("a numeric column on $name", (d) => {
  const numeric = d === sqlite ? lite.numeric : pg.numeric;
  const service = openService({ prices: versionedTable(d, "prices", { amount: numeric() }) });
  const start = (type) =>
    hostOn(d, `create table prices (id integer primary key, amount ${type}, ${VERSION});`, service);

  it.each(["numeric", "DECIMAL(10, 2)"])("declared as %s gives an issue for text that is no number", async (type) => {
    const { trpc } = await start(type);
    for (const amount of ["", " ", "abc", "1,5"]) {
      const error = await refusal(trpc, insert("prices", { id: 1, amount }));
      expect([error.code, placesOf(error)]).toEqual(["UNPROCESSABLE_CONTENT", [[0, "amount"]]]);
    }
    await save(trpc, ...["1.5", "-2", "1e3", null].map((amount, id) => insert("prices", { id, amount })));
  });

  it.runIf(d === sqlite)("declared as DATETIME, which drizzle-kit pulls as numeric(), takes text", async () => {
    const app = await start("DATETIME");
    await save(app.trpc, insert("prices", { id: 1, amount: "2024-05-01 10:00:00" }));
    expect(await column(app, "select amount from prices")).toEqual(["2024-05-01 10:00:00"]);
  });
});

it("gives the same rows from load and list for SQLite booleans that are not 0 or 1", async () => {
  const script = `create table tasks (id integer primary key, done boolean, ${VERSION});
    insert into tasks (id, done) values (1, 'true'), (2, -1), (3, 1), (4, 0), (5, 'false'), (6, null), (7, 2)`;
  const service = openService({ tasks: versionedTable(sqlite, "tasks", { done: sqlite.boolean() }) });
  const app = await hostOn(sqlite, script, service);
  const [all, asking] = [await app.client(), await app.client()];
  await all.tasks.load();
  const tests = [true, false, null, { ne: true }, { ne: false }, { in: [false] }, { notIn: [true] }];
  const queries = [...tests.map((done) => ({ where: { done } })), { orderBy: { done: "asc" } }];
  for (const query of queries)
    expect((await asking.tasks.load(query)).rows, JSON.stringify(query)).toEqual(all.tasks.list(query));
});
