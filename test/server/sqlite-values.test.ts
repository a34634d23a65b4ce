import { blob, customType, integer, numeric, real, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { column, conflictsOf, insert, placesOf, refusal, rowsOf, save, WRITABLE } from "./changes.js";
import { expectRoundTrips } from "./round-trip.js";

function start(columns, seed) {
  const things = sqlite.table("things", { id: sqlite.id(), note: text(), ...columns });
  const service = defineService("lab", { things: defineEntity("Thing", things, { concurrencyCheck: true }) });
  return startApp(sqlite, { things }, service.rules("things", { allow: WRITABLE }), { seed });
}

it("carries every SQLite column type as a value and as a token", async () => {
  const list = customType({ dataType: () => "text", toDriver: (v) => v.join("|"), fromDriver: (v) => v.split("|") });
  await expectRoundTrips(sqlite, {
    integer: [integer(), Number.MAX_SAFE_INTEGER, 0],
    boolean: [integer({ mode: "boolean" }), true, false],
    seconds: [integer({ mode: "timestamp" }), new Date("2024-02-29T12:00:01Z"), new Date(-1000)],
    milliseconds: [integer({ mode: "timestamp_ms" }), new Date(1), new Date(2)],
    real: [real(), 0.1 + 0.2, 0.3],
    huge: [real(), 1e300, Number.NEGATIVE_INFINITY],
    text: [text(), "naïve \u{1F600} '\"\\\0 end".replace("\0", sqlite.awaits ? "" : "\0"), ""],
    choice: [text({ enum: ["open", "shut"] }), "open", "shut"],
    json: [text({ mode: "json" }), { constructor: { prototype: [1, null] } }, "1"],
    bytes: [blob({ mode: "buffer" }), new Uint8Array([0, 255, 128]), new Uint8Array()],
    blobJson: [blob({ mode: "json" }), [{ a: "é" }], false],
    blobBigint: [blob({ mode: "bigint" }), 2n ** 100n, -1n],
    decimal: [numeric(), "12.5", "9007199254740993"],
    number: [numeric({ mode: "number" }), 0.1, 1e18],
    bigint: [numeric({ mode: "bigint" }), 9007199254740993n, 9007199254740992n],
    custom: [list(), ["a", "b"], ["b", "a"]],
  });
});

it("notices a change of case in a NOCASE column", async () => {
  const nocase = customType({ dataType: () => "text collate nocase" });
  const app = await start({ name: nocase() }, "insert into things (id, name) values (1, 'a')");
  const client = await app.client();
  await client.things.load();
  await app.sql("update things set name = 'A'");
  client.things.update(client.things.get(1), { note: "mine" });
  expect(await conflictsOf(client)).toEqual(["update-update"]);
});

it("saves again after a column has dropped a date's milliseconds", async () => {
  const client = await (await start({ at: integer({ mode: "timestamp" }) })).client();
  client.things.add({ id: 1, at: new Date(1999) });
  await client.submit();
  expect(client.things.get(1).at).toEqual(new Date(1000));
  client.things.update(client.things.get(1), { note: "again" });
  await client.submit();
});

it("raises no false conflict over values that do not have their column's type", async () => {
  const columns = { count: integer(), at: integer({ mode: "timestamp" }), price: numeric() };
  const app = await start(columns, "insert into things values (1, null, 'many', '2024-01-01 10:00:00', 'free')");
  const client = await app.client();
  await client.things.load();
  client.things.update(client.things.get(1), { note: "mine" });
  await client.submit();
  expect(await app.sql("select count, at, price from things")).toEqual([
    { count: "many", at: "2024-01-01 10:00:00", price: "free" },
  ]);
});

it("refuses an integer that a number cannot hold, and never takes it for its neighbour", async () => {
  const app = await start(
    {},
    "insert into things (id, note) values (9007199254740992, 'even'), (9007199254740993, 'odd')",
  );
  const trpc = app.plain();
  const { message } = await failureOf(rowsOf(trpc, "things", { where: { note: "odd" } }));
  expect(message).toMatch(/Thing\.id holds an integer that a JavaScript number cannot hold exactly.*"bigint"/);
  const change = { set: "things", op: "delete", key: { id: 2 ** 53 }, original: { note: "even" } };
  expect((await refusal(trpc, change)).message).toContain("too large to be exact");
  expect(placesOf(await refusal(trpc, insert("things", { id: 2 ** 53 + 2 })))).toEqual([[0, "id"]]);
  await failureOf(save(trpc, insert("things", {})));
  expect(await column(app, "select note from things")).toEqual(["even", "odd"]);
});

it("keeps neighbouring bigint keys apart", async () => {
  const id = numeric({ mode: "bigint" }).primaryKey();
  const app = await start({ id }, "insert into things values (9007199254740992, 'even'), (9007199254740993, 'odd')");
  const client = await app.client();
  await client.things.load({ where: { id: { in: [9007199254740993n] } } });
  client.things.remove(client.things.get(9007199254740993n));
  await client.submit();
  expect(await column(app, "select note from things")).toEqual(["even"]);
});
