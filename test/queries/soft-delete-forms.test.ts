import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { afterEach, describe, expect, it, vi } from "vitest";
import { idsIn, versionedTable } from "../guest/existing.js";
import { insert, remove, rowsOf, save, WRITABLE } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";

const NOW = Date.UTC(2030, 4, 6, 7, 8, 9, 123);
const SECONDS = Math.floor(NOW / 1000);
afterEach(() => vi.useRealTimers());
const stopClock = () => vi.useFakeTimers({ toFake: ["Date"], now: NOW });

/** The tests' libSQL client reads integers as bigints. */
const plain = (d, value) => (d === sqlite && typeof value === "bigint" ? Number(value) : value);

const withFlag = (name, table, flag, more = { version: { timestamp: true } }) =>
  defineEntity(name, table, { fields: { ...more, [flag]: { softDelete: true } } });

describe("a soft delete", () => {
  const [S, P] = [sqlite, postgres];
  const big = (mode) => pg.bigint({ mode });

  // Row 2 was deleted by the application. `alive` is what row 1 holds before its delete, and after its restore.
  it.each([
    ["seconds, in an integer", S, { deletedAt: S.integer() }, {}, SECONDS],
    ["seconds, in an integer", P, { deletedAt: P.integer() }, {}, SECONDS],
    ["milliseconds, in a bigint", P, { deletedAt: big("bigint") }, {}, BigInt(NOW)],
    ["ISO 8601, in a text", S, { deletedAt: S.text() }, {}, "2030-05-06T07:08:09.123Z"],
    ["ISO 8601, in a text", P, { deletedAt: P.text() }, {}, "2030-05-06T07:08:09.123Z"],
    ["the unit that the column has", S, { deletedAt: S.integer() }, { deleted: 1_700_000_000_000 }, NOW],
    ["the unit that the column has", P, { deletedAt: big("number") }, { deleted: 1_700_000_000 }, SECONDS],
    [
      "the format that the column has",
      S,
      { deletedAt: S.text() },
      { deleted: "2020-01-01 10:00:00" },
      "2030-05-06 07:08:09",
    ],
    ["digits, where the column has those", S, { deletedAt: S.text() }, { deleted: "1700000000" }, String(SECONDS)],
    [
      "the unit of the row's other times",
      S,
      { deletedAt: S.integer(), createdAt: S.integer().default(1_700_000_000_000) },
      {},
      NOW,
    ],
    ["the unit of the table's dates", S, { deletedAt: S.integer(), createdAt: S.date() }, {}, NOW],
    ["a format that fits", P, { deletedAt: pg.varchar({ length: 19 }) }, {}, "2030-05-06 07:08:09"],
    ["seconds, in a numeric", S, { deletedAt: lite.numeric() }, {}, String(SECONDS)],
    ["the day, in a date", P, { deletedAt: pg.date() }, {}, "2030-05-06"],
    ["the day, in a date", P, { deletedAt: pg.date({ mode: "date" }) }, {}, new Date("2030-05-06")],
    ["the time, where 0 is alive", S, { deletedAt: S.integer().notNull().default(0) }, { alive: 0 }, SECONDS],
    ["1, in a flag of 0 and 1", P, { isDeleted: P.integer().notNull().default(0) }, { alive: 0 }, 1],
    ["1, in a numeric too small for a time", P, { deletedAt: pg.numeric({ precision: 5 }) }, {}, "1"],
    [
      "1, in a numeric too small for a time",
      P,
      { deletedAt: pg.numeric({ precision: 12, scale: 3, mode: "number" }) },
      {},
      1,
    ],
    ["seconds, in a numeric with room", P, { deletedAt: pg.numeric({ precision: 10 }) }, {}, String(SECONDS)],
    ["1, where the column has that", S, { deleted: S.integer() }, { deleted: 1 }, 1],
  ])("stores %s (case %#)", async (_, d, columns, { alive = null, deleted }, expected) => {
    const [flag] = Object.keys(columns);
    const notes = versionedTable(d, "notes", columns);
    const service = defineService("app", { notes: withFlag("Note", notes, flag) })
      .rules("notes", { allow: WRITABLE })
      .sync();
    const app = await startApp(d, { notes }, service);
    await app.db.insert(notes).values([{ id: 1 }, ...(deleted ? [{ id: 2, [flag]: deleted }] : [])]);
    const stored = async () => plain(d, (await app.db.select().from(notes).orderBy(notes.id))[0][flag]);
    const [trpc, client] = [app.plain(), await app.client()];
    await client.sync();
    expect(idsIn(client.notes)).toEqual([1]);
    stopClock();
    await save(trpc, remove("notes", client.notes.get(1)));
    vi.useRealTimers();
    await client.sync();
    expect([await stored(), idsIn(client.notes)]).toEqual([expected, []]);
    await save(trpc, insert("notes", { id: 1 }));
    await client.sync();
    expect([await stored(), idsIn(client.notes)]).toEqual([alive, [1]]);
  });

  it.each([
    ["a text that is never null", sqlite.text().notNull()],
    ["a text that every new row has", sqlite.text().default("N")],
    ["an integer that every new row has", sqlite.integer().default(1)],
    ["one of a list", sqlite.text({ enum: ["yes"] })],
  ])("cannot be %s", (_, gone) => {
    expect(() => withFlag("Note", versionedTable(sqlite, "notes", { gone }), "gone")).toThrow(/softDelete/);
  });

  it("cannot be a numeric that has no room for 1", () => {
    const gone = pg.numeric({ precision: 2, scale: 2 });
    expect(() => withFlag("Note", versionedTable(postgres, "notes", { gone }), "gone")).toThrow(/softDelete/);
  });
});

describe.each(dialects)("a composition whose times of deletion have different forms, on $name", (d) => {
  it("brings back the children that went with their parent, and no others", async () => {
    const orders = versionedTable(d, "orders", { deletedAt: d.text() });
    const lines = d.table("lines", {
      id: d.integer().primaryKey(),
      order: d.integer().notNull(),
      deletedAt: d.integer(),
    });
    const service = defineService("app", {
      orders: withFlag("Order", orders, "deletedAt"),
      lines: withFlag("Line", lines, "deletedAt", {}),
    })
      .associations({ orders: { lines: { many: "lines", by: ["order"], composition: true } } })
      .rules("orders", { allow: WRITABLE });
    const seed = `insert into orders (id) values (1); insert into lines values (1, 1, null), (2, 1, ${SECONDS})`;
    const app = await startApp(d, { orders, lines }, service, { seed });
    const trpc = app.plain();
    const times = async () =>
      (await app.db.select().from(lines).orderBy(lines.id)).map(({ deletedAt }) => plain(d, deletedAt));
    stopClock();
    await save(trpc, remove("orders", (await rowsOf(trpc, "orders"))[0]));
    expect(await times()).toEqual([SECONDS, SECONDS - 1]);
    await save(trpc, insert("orders", { id: 1 }));
    expect(await times()).toEqual([null, SECONDS - 1]);
  });
});
