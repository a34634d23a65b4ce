import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { postgres, sqlite } from "../support/dialects.js";
import { hostOn, http, VERSION } from "./existing.js";

describe.each([
  { d: sqlite, kind: "view", declare: lite.sqliteView },
  { d: postgres, kind: "view", declare: pg.pgView },
  { d: postgres, kind: "materialized view", declare: pg.pgMaterializedView },
])("a $kind on $d.name", ({ d, kind, declare }) => {
  const script = `create table orders (id integer primary key, total integer, ${VERSION});
    insert into orders (id, total) values (1, 5), (2, 50), (3, 500);
    create ${kind} big_orders as select * from orders where total > 10`;
  const columns = () => ({ id: d.integer().notNull(), total: d.integer(), version: d.integer() });
  const serviceOf = (fields, options) =>
    defineService("app", {
      big: defineEntity("Big", d.table("big_orders", columns()), {
        fields: { id: { key: true }, ...fields },
        ...options,
      }),
    });

  it("can be read when it is declared as a table with a marked key", async () => {
    const app = await hostOn(d, script, serviceOf());
    const client = await app.client();
    const first = await client.big.load({ take: 1, count: true });
    expect(first).toMatchObject({ rows: [{ id: 2, total: 50 }], total: 2 });
    expect((await client.big.load({ after: first.next })).rows).toMatchObject([{ id: 3 }]);
    expect(await http(app, "GET", "/big/3")).toMatchObject({ status: 200, body: { total: 500 } });
  });

  it.each([
    ["writable", () => serviceOf({}, { concurrencyCheck: true }).rules("big", { allow: ["update"] })],
    ["timestamped", () => serviceOf({ version: { timestamp: true } })],
    ["synced", () => serviceOf().sync()],
  ])("is refused at start, as what it is, if it is %s", async (_, service) => {
    const error = await failureOf(hostOn(d, script, service()));
    expect(error).toMatchObject({ code: "SETUP", message: expect.stringMatching(/\bview\b/) });
  });

  it("is refused by defineEntity, as what it is, if it is given as Drizzle's view", () => {
    const define = () =>
      defineEntity("Big", declare("big_orders", columns()).existing(), { fields: { id: { key: true } } });
    expect(define).toThrow(expect.objectContaining({ code: "DEFINITION", message: expect.stringMatching(/\bview\b/) }));
  });
});
