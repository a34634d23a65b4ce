import { randomUUID } from "node:crypto";
import { gt } from "drizzle-orm";
import { pgSchema } from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { conflictsOf, WRITABLE } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres } from "../support/dialects.js";
import { existingDatabase, idsIn, syncedClient } from "./existing.js";

const quote = (name) => `"${name.replaceAll('"', '""')}"`;

const ODD = [
  ["line breaks", "\n a\r\n\n"],
  ["quotes", `'"\`]'' --`],
  ["dollars", "$$ $ifmatch$ $1 $& ?1 :a"],
  ["backslashes and percents", "%s %I /*\\n\\"],
  ["punctuation", ": ;, t.é (*"],
];

describe.each(dialects)("names on $name", (d) => {
  it.each(ODD)("may hold %s", async (_, odd) => {
    const [parent, child, id, note, version, owner, code] = [..."pcinvoq"].map((letter) => letter + odd);
    const schema = `s${randomUUID().slice(0, 8)}${odd}`;
    const table = d === postgres ? pgSchema(schema).table : d.table;
    const [P, C] = [parent, child].map((name) => (d === postgres ? `${quote(schema)}.` : "") + quote(name));
    const orders = table(parent, {
      id: d.integer(id).primaryKey(),
      note: d.text(note),
      code: d.integer(code),
      version: d.integer(version).notNull().default(1),
    });
    const lines = table(child, {
      id: d.integer(id).primaryKey(),
      order: d.integer(owner).notNull(),
      note: d.text(note),
    });
    const service = defineService("app", {
      orders: defineEntity("Order", orders, { fields: { version: { timestamp: true } } }),
      lines: defineEntity("Line", lines),
    })
      .associations({ orders: { lines: { many: "lines", by: ["order"], composition: true } } })
      .identity(() => ({ id: "ana" }))
      .rules("orders", { allow: WRITABLE, scope: () => gt(orders.code, -5) })
      .sync();
    const database = await existingDatabase(
      d,
      `${d === postgres ? `create schema ${quote(schema)};` : ""}
      create table ${P} (${quote(id)} integer primary key, ${quote(note)} text,
        ${quote(code)} integer unique check (${quote(code)} <> 0), ${quote(version)} integer not null default 1);
      create table ${C} (${quote(id)} integer primary key,
        ${quote(owner)} integer not null references ${P} on delete cascade, ${quote(note)} text)`,
    );
    if (d === postgres) onCleanup(() => database.sql(`drop schema ${quote(schema)} cascade`));
    const app = await serve(service, database.store);
    const [ana, ben] = [await syncedClient(app), await syncedClient(app)];
    for (const n of [1, 2, 3]) {
      ana.orders.add({ id: n, code: n, note: "x".repeat(2000) });
      ana.lines.add({ id: n, order: n });
    }
    await ana.submit();
    await ben.sync();

    await database.sql(`update ${C} set ${quote(note)} = 'plain' where ${quote(id)} = 1`);
    ana.orders.update(ana.orders.get(1), { note: "stale" });
    expect(await conflictsOf(ana)).toEqual(["update-update"]);
    for (const taken of [0, 3]) {
      ana.orders.update(ana.orders.get(2), { code: taken });
      expect((await failureOf(ana.submit())).issues).toMatchObject([{ field: "code" }]);
      ana.rejectChanges();
    }
    ana.orders.remove(ana.orders.get(2));
    await ana.submit();
    await database.sql(`update ${P} set ${quote(code)} = -9 where ${quote(id)} = 3`);
    await ben.sync();
    expect([idsIn(ben.orders), ben.lines.get(1).note]).toEqual([[1], "plain"]);
    const where = { lines: { some: { note: { contains: "lai" } } } };
    expect((await ben.orders.load({ where, include: ["lines"], orderBy: { code: "asc" } })).rows).toHaveLength(1);

    // A second start finds all in place, and a deleted row's version does not come again.
    const { version: last } = ben.orders.get(1);
    await app.close();
    await database.sql(d === postgres ? `truncate ${P} cascade` : `delete from ${P}`);
    const again = await serve(service, database.store, { host: { install: false } });
    const client = await syncedClient(again);
    client.orders.add({ id: 1, code: 1 });
    await client.submit();
    expect(client.orders.get(1).version).toBeGreaterThan(last);
    expect([...app.errors, ...again.errors]).toEqual([]);
  });
});
